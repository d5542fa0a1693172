println(["hello".slice(1, 3), "hello".slice(-2), "hello".slice(-9, 9), "hello".slice(3, 1)])
# expect: ["el", "lo", "hello", ""]
