function(name) require(name) end
