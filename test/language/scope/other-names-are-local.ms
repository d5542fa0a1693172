define f()
  secret = 1
end
f()
secret # error: NameError: unknown name 'secret'
