class Span
  define end() 9 end
  define class() "c" end
end
println([new Span().end(), new Span().class()]) # expect: [9, "c"]
