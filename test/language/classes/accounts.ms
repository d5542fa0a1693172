# value: {"total": 100}
class Account
  define initialize(owner, balance = 0)
    self.owner = owner
    self.balance = balance
  end

  define deposit(amount)
    if amount <= 0
      throw "cannot deposit #{amount}"
    end
    self.balance += amount
  end
end

class Savings extends Account
  define initialize(owner)
    super(owner, 100)
  end
end

println(new Savings("Cy").deposit(5)) # expect: 105
accounts = [new Savings("Ada"), new Account("Bo")]
{ total = accounts.map(function(a) a.balance end).sum() }
