#pragma once
// The style sheet and the script that every report carries.

#include <string_view>

namespace stanchion::report {

constexpr std::string_view style_sheet = R"css(
*{box-sizing:border-box}
body{margin:0;background:#f5f7fa;color:#1f2933;font:15px/1.5 system-ui,Helvetica,Arial,sans-serif;
 overflow-wrap:break-word}
main{max-width:1180px;margin:auto;padding:28px 20px}
header{display:flex;flex-wrap:wrap;gap:4px 14px;align-items:center}
h1{margin:0;min-width:0;font-size:26px;line-height:1.25}
h2{margin:30px 0 12px;font-size:19px;break-after:avoid}
h3{margin:0;font-size:15px}
header p{flex-basis:100%;min-width:0;margin:0;color:#52606d}
.status{padding:1px 12px;border:1px solid;border-radius:14px;font-weight:600;font-size:13px;
 color:#a61b1b;background:#ffeeee}
.status.ok{color:#0b6150;background:#e6f6ef}
aside{margin-top:14px;padding:10px 16px;border-left:4px solid #9aa5b1;background:#fff}
aside.failure{border-color:#a61b1b;background:#ffeeee}
aside.warnings{border-color:#e69f00;background:#fff8e6}
aside ul{margin:2px 0 0;padding-left:20px;white-space:pre-line}
dl{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(220px,100%),1fr));gap:12px;margin:20px 0 0}
dl div,figure{min-width:0;margin:0;padding:12px 16px;border:1px solid #dfe3e8;border-radius:8px;
 background:#fff;break-inside:avoid}
dt{color:#52606d;font-weight:600}
dd{margin:0;font-size:21px;font-weight:600;line-height:1.3}
dd.long{font-size:15px}
dd.help{margin-top:3px;color:#52606d;font-size:12.5px;font-weight:400}
.figures{display:grid;grid-template-columns:repeat(auto-fill,minmax(min(420px,100%),1fr));gap:16px;
 margin-top:16px}
figure.wide{grid-column:1/-1}
.title{display:flex;gap:12px;justify-content:space-between;align-items:baseline;margin-bottom:6px}
button{flex:none;padding:2px 9px;border:1px solid #cbd2d9;border-radius:5px;background:none;
 color:#52606d;font:inherit;font-size:12px;cursor:pointer}
button:hover{border-color:#0072b2;color:#0072b2}
svg{display:block;width:100%;max-width:600px;height:auto;margin:auto}
figcaption,footer{margin-top:8px;color:#52606d;font-size:13px}
footer{margin-top:28px}
.scroll{overflow-x:auto}
table{width:100%;border-collapse:collapse;font-size:14px;font-variant-numeric:tabular-nums}
th,td{padding:4px 9px;border-bottom:1px solid #e4e7eb;text-align:left;vertical-align:top}
th{border-color:#7b8794;vertical-align:bottom}
.number{text-align:right}
td.number{white-space:nowrap}
#tip{position:fixed;max-width:260px;padding:3px 8px;border-radius:4px;background:#1f2933;color:#fff;
 font-size:13px;pointer-events:none}
@media screen and (max-width:600px){
 main{padding:16px 8px}figure{padding:10px 8px}h1{font-size:21px}
 dl{grid-template-columns:1fr 1fr;gap:8px}dl div{padding:8px 10px}dt{font-size:13px}dd{font-size:18px}
 table{font-size:13px}th,td{padding:4px 5px}td{white-space:nowrap}
 .prose,.prose>*{display:block}
 .prose tr{display:flex;flex-wrap:wrap;padding:5px 0;border-bottom:1px solid #e4e7eb}
 .prose tr>*{flex:1 1 0;min-width:0;padding:0 4px;border:0;text-align:left;white-space:normal}
 .prose tr>:first-child{flex-grow:1.6}.prose tr>:nth-child(3){flex-grow:.6}
 .prose tr>:last-child{flex-basis:100%;color:#52606d;font-size:12.5px}.prose th:last-child{display:none}
}
@media print{
 body{background:none;font-size:10pt}main{padding:0}button,#tip{display:none}
 .figures{grid-template-columns:1fr 1fr;gap:8px}figure{padding:6px 8px}
 figure.table{break-inside:auto}tr{break-inside:avoid}table{font-size:8pt}.scroll{overflow:visible}
 th,td{padding:2px 5px}figcaption,footer{break-before:avoid;font-size:8pt}footer{margin-top:10px}
 dl{grid-template-columns:repeat(4,1fr);gap:8px}dl div{padding:6px 8px}dd{font-size:13pt}
 dd.help{font-size:8pt}.title{break-after:avoid}
}
)css";

constexpr std::string_view script = R"js(
for (const button of document.querySelectorAll("figure button")) button.onclick = () => {
  const svg = button.closest("figure").querySelector("svg");
  const text = new XMLSerializer().serializeToString(svg);
  const name = svg.getAttribute("aria-label").toLowerCase().match(/[\p{L}\p{N}]+/gu) || ["figure"];
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], {type: "image/svg+xml"}));
  link.download = name.join("-") + ".svg";
  link.click();
};

// The name of the dot nearest to the pointer, if one is close.
function nameAt(svg, event) {
  const at = new DOMPoint(event.clientX, event.clientY).matrixTransform(svg.getScreenCTM().inverse());
  let name = "", reach = 8;
  for (const dots of svg.querySelectorAll("[data-names]")) {
    const skipped = new Set(dots.dataset.skipped.split(" "));
    const names = [...document.getElementById(dots.dataset.names).children]
        .filter((_, i) => !skipped.has(String(i)));
    [...dots.points].forEach((dot, i) => {
      const distance = Math.hypot(dot.x - at.x, dot.y - at.y);
      if (distance < reach && names[i]) [name, reach] = [names[i].textContent, distance];
    });
  }
  return name;
}

const tip = document.getElementById("tip");
document.onpointermove = document.onpointerdown = event => {
  const svg = event.target.closest("svg");
  tip.textContent = svg ? nameAt(svg, event) : "";
  tip.hidden = !tip.textContent;
  tip.style.left = Math.max(0, Math.min(event.clientX + 12, innerWidth - 280)) + "px";
  tip.style.top = event.clientY + 14 + "px";
};
)js";

}  // namespace stanchion::report
