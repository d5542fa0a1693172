println("no value")
null
