class Scaler
  define initialize() self.by = 10 end
  define scale(items) items.map(function(n) n * self.by end) end
  define other() { by = 2, read = function() self.by end }.read() end
end
println(new Scaler().scale([1, 2])) # expect: [10, 20]
println(new Scaler().other()) # expect: 2
