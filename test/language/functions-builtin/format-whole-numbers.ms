println(format("{:05d} {:05d} {:+d} {:x} {:X} {:o} {:_b}", 42, -42, 7, 255, 255, 8, 37))
# expect: 00042 -0042 +7 ff FF 10 10_0101
format("{:d}", 1.5) # error: ValueError: the format 'd' needs a whole number, but got 1.5; '.0f' rounds
