println(require("lib/plain")) # expect: plain
println(require("./lib/plain.ms")) # expect: plain
println(require("/lib/plain")) # expect: plain
println(require("lib/folder")) # expect: folder sees plain
println(require("lib/both")) # expect: the file
