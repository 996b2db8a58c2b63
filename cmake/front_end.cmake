stanchion_layer(io USES core specimens)
