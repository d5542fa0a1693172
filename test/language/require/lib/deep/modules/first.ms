"nearest modules"
