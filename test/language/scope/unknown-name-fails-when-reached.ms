if false then nowhere() end
println("before") # expect: before
nowhere # error: NameError: unknown name 'nowhere'
