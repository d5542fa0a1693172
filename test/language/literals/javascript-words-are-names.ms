this = 1
arguments = 2
process = 3
__proto__ = 4
undefined = 5
eval = 6
define typeof(yield, await) yield + await end
println([this, arguments, process, __proto__, undefined, eval, typeof(3, 4)]) # expect: [1, 2, 3, 4, 5, 6, 7]
globalThis # error: NameError: unknown name 'globalThis'
