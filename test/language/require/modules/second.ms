"farthest modules"
