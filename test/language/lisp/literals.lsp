(println 1 -2.5 +3 .5 1_000 0xff 1e3) ; expect: 1
; expect: -2.5
; expect: 3
; expect: 0.5
; expect: 1000
; expect: 255
; expect: 1000
(println (list nil () true false "a\n" 'b '1+ '- 'größe)) ; expect: (nil nil true false "a\n" b 1+ - größe)
(println "#{x} ; (") ; expect: #{x} ; (
