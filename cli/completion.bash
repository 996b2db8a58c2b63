# shellcheck shell=bash
# Completion of the `stanchion` command. It asks the program for its commands, options, kinds and
# parameters, so it needs no change when one is added.

# The names in the first column of a listing, from a heading to the next blank line.
_stanchion_names() {
  sed -n "/^$1/,/^\$/s/^  \([A-Za-z][A-Za-z0-9_-]*\).*/\1/p"
}

# The kind that the command line names, itself or through a case file.
_stanchion_kind() {
  local word
  for word in "${COMP_WORDS[@]:2}"; do
    if [[ $word == *.toml && -f $word ]]; then
      sed -n "s/^kind *= *[\"']\([a-z-]*\).*/\1/p" -- "$word"
      return
    fi
  done
  printf '%s\n' "${COMP_WORDS[2]}"
}

_stanchion() {
  local program=${1/#\~/$HOME} word=$2 before=$3 command=${COMP_WORDS[1]} words=
  if ((COMP_CWORD == 1)); then
    words="$("$program" --help | _stanchion_names Subcommands) --help --version"
  elif [[ $word == -* ]]; then
    words=$("$program" "$command" --help 2>/dev/null | grep -oE -- '--[a-z-]+' | sort -u)
  elif [[ $before == --set ]]; then
    words=$("$program" describe -- "$(_stanchion_kind)" 2>/dev/null | _stanchion_names Parameters | sed 's/$/=/')
    compopt -o nospace 2>/dev/null
  elif [[ $before == --for ]]; then
    words="abaqus calculix"
  elif [[ $before =~ ^(new|describe|batch)$ ]]; then
    words=$("$program" describe | _stanchion_names Kinds)
    [[ $before != batch ]] || compopt -o plusdirs 2>/dev/null
  fi
  # Where nothing matches, the shell offers files.
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$word")
}

complete -o default -F _stanchion stanchion
