title: Ocean data
extent: [110, -50, -70, 60]
query: text:(ocean* OR sea OR marine OR coast* OR reef*)
locations:
  Pacific Ocean: [120, -55, -70, 60]
  Atlantic Ocean: [-80, -55, 20, 66]
  Indian Ocean: [20, -55, 120, 26]
  Arctic Ocean: [-180, 66, 180, 90]
  Southern Ocean: [-180, -78, 180, -55]
  Mediterranean Sea: [-6, 30, 37, 46]
