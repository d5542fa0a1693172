class A < B # error: SyntaxError: found '<', but a parent is named with 'class A extends B'
end
