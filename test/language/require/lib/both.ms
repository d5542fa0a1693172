"the file"
