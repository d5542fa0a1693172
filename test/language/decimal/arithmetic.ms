decimal = require("decimal")
price = decimal("19.90")

println(price * 3) # expect: 59.70
println(0.1 + decimal(0.2)) # expect: 0.3
println(100 - price) # expect: 80.10
println(-price) # expect: -19.90
println(decimal("10.00") / 4) # expect: 2.50
println(2 / decimal(3)) # expect: 0.6666666666666666666666666666666667
println([decimal("-7.5") // 2, decimal("-7.5") % 2]) # expect: [-4, 0.5]
println([decimal("1.05") ** 2, 2 ** decimal(-2), decimal(9) ** 0.5]) # expect: [1.1025, 0.25, 3]
println(decimal("1e30") + decimal("1e-10")) # expect: 1000000000000000000000000000000.0000000001
println([decimal.of(1), new decimal(2), ["3"].map(decimal)]) # expect: [1, 2, [3]]

println([price == 19.9, 19.9 == price, price != 19.9, price == "19.90"]) # expect: [true, true, false, false]
println([price < 20, 20 < price, [price - price] == [0]]) # expect: [true, false, true]
amounts = [price, 5, decimal("5.00"), decimal("19.9")]
println(amounts.sum()) # expect: 49.80
println([amounts.sort(), amounts.unique()]) # expect: [[5, 5.00, 19.90, 19.9], [19.90, 5]]
println([amounts.min(), amounts.max(), number(price)]) # expect: [5, 19.90, 19.9]
println(format("{:,.2f}", decimal("12345678901234567890.125"))) # expect: 12,345,678,901,234,567,890.13
println(format("{0:>7} {0:.0%} {1:,d}", price, decimal(-1000))) # expect:   19.90 1990% -1,000
{ total = price } # value: {"total":"19.90"}
