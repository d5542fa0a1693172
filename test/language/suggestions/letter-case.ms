userName = 1
try True catch e println(e.message) end # expect: unknown name 'True'; did you mean 'true'? Only the letter case differs
username # error: NameError: unknown name 'username'; did you mean 'userName'? Only the letter case differs
