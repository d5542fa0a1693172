class Shape
  define name() "shape" end
end
{ Shape = Shape }
