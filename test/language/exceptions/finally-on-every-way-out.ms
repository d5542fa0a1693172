define leave(how)
  for i = 1 to 2
    try
      case how
      when "break" then break
      when "continue" then continue
      when "return" then return "returned"
      when "throw" then throw "thrown"
      end
    finally
      print(i)
    end
  end
  "ended"
end
println(leave("none")) # expect: 12ended
println(leave("break")) # expect: 1ended
println(leave("continue")) # expect: 12ended
println(leave("return")) # expect: 1returned
try leave("throw") catch e println(e) end # expect: 1thrown
