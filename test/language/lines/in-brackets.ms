value = {
  items = [
    1,
    2
  ],
  sum = (
    1 + 2
  )
}
println(
  value
)
# expect: { items = [1, 2], sum = 3 }
