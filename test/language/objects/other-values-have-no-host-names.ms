for value in [[], "s", 1, true, println, function() end, range(1)]
  try value.constructor catch e print(e.kind[0]) end
  try value.__proto__ catch e print(e.kind[0]) end
  try value.toString() catch e print(e.kind[0]) end
  try value["constructor"] catch e print(e.kind[0], ";") end
end
# expect: NNNT;NNNT;NNNT;NNNT;NNNT;NNNT;NNNT;
