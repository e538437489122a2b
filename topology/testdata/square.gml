graph [
  label "Square"
  node [ id 0 label "Paris" Longitude 2.35 Latitude 48.86 ]
  node [ id 1 label "Zürich" Longitude 8.54 Latitude 47.37 ]
  node [ id 2 label "K&#246;ln" Longitude 6.96 Latitude 50.94 ]
  node [ id 3 label "Genève" Longitude 6.14 Latitude 46.2 ]
  edge [ source 3 target 2 length 512.5 ]
  edge [ source 2 target 0 length 1403.25 ]
  edge [ source 0 target 3 length 410 ]
  edge [ source 0 target 1 length 488 ]
  edge [ source 1 target 3 length 224.75 ]
]
