class Account
  define deposit() end
end
class Savings extends Account
end
try [].psuh(1) catch e println(e.message) end # expect: a list has no method 'psuh'; did you mean 'push'?
try "".lenght catch e println(e.message) end # expect: a string has no property 'lenght'; did you mean 'length'?
try "".startswith("") catch e println(e.message) end # expect: a string has no method 'startswith'; did you mean 'startsWith'? Only the letter case differs
new Savings().deposti() # error: NameError: an instance of Savings has no method 'deposti'; did you mean 'deposit'?
