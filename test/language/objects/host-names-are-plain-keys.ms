class Thing
end
names = ["constructor", "__proto__", "prototype", "then", "toJSON", "table", "invoke", "instanceOf"]
for o in [{}, new Thing(), Thing]
  println(names.map(function(name) o[name] end).unique(), [o.constructor, o.__proto__, o.table])
  o.__proto__ = { leaked = 1 }
  o.table = 2
  o["constructor"] = 3
  println([o.leaked, o.__proto__.leaked, o.table, o.constructor])
end
# expect: [null]
# expect: [null, null, null]
# expect: [null, 1, 2, 3]
# expect: [null]
# expect: [null, null, null]
# expect: [null, 1, 2, 3]
# expect: [null]
# expect: [null, null, null]
# expect: [null, 1, 2, 3]
