println("kept") # expect: kept
throw "stop" # error: Error: stop
