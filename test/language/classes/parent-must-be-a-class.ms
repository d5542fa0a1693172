parent = {}
class C extends parent # error: TypeError: class C can only extend a class, not an object
end
