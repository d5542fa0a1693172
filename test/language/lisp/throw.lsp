(throw "no") ; error: Error: no
