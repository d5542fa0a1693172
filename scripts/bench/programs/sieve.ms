define countPrimes(limit)
  isPrime = []
  for n = 0 to limit
    isPrime.push(true)
  end
  count = 0
  for n = 2 to limit
    if isPrime[n]
      count += 1
      for multiple = n * 2 to limit step n
        isPrime[multiple] = false
      end
    end
  end
  count
end

# Run
total = 0
for round = 1 to 15
  total += countPrimes(300000 + round)
end
println(total) # expect: 389964
