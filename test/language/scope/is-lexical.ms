define read() hidden end # error: NameError: unknown name 'hidden'
define caller()
  hidden = 1
  read()
end
caller()
