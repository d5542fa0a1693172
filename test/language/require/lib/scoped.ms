count = 0
private = 1
global.answer = "from module"
{ up = function() count += 1 end, peek = function() mine end, seen = shared }
