println([range(0, 1, 0.25).toList(), range(1, 1.3, 0.1).length]) # expect: [[0, 0.25, 0.5, 0.75], 3]
