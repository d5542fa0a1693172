println(["a😀é".chars(), "".chars()]) # expect: [["a", "😀", "é"], []]
