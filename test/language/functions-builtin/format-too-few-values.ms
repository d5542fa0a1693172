format("{} {}", 1) # error: ArgumentError: the template needs 2 values, but format got 1
