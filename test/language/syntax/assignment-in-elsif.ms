if a
  1
elsif b = 1 # error: SyntaxError: found an assignment as a condition; compare with '==', or put the assignment in parentheses
  2
end
