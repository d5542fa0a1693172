class A
end
class B extends A
  define initialize() super() end
  define run() super() end # error: NameError: no parent of B has a method 'run'
end
new B().run()
