class A
end
class B
end
class C extends A
end
class C extends A
end
class C extends B # error: TypeError: class C already extends 'A', and cannot change to 'B'
end
