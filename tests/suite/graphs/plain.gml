Creator "us"
graph [
  node [ id 1 label "v &amp; 1" graphics [ x 1.5 ] ]
  node [ id 2 label "v &amp; 2" graphics [ x 1.5 ] ]
  node [ id 3 label "v &amp; 3" graphics [ x 1.5 ] ]
  node [ id 4 label "v &amp; 4" graphics [ x 1.5 ] ]
  node [ id 5 label "v &amp; 5" graphics [ x 1.5 ] ]
  edge [ source 1 target 2 ]
  edge [ source 1 target 3 ]
  edge [ source 2 target 3 ]
  edge [ source 3 target 4 ]
  edge [ source 4 target 5 ]
]
