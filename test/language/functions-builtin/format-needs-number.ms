format("{:.2f}", "1") # error: TypeError: the format '.2f' needs a number, but got a string
