println(require("lib/early")) # expect: early
