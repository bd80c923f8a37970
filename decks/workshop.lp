\ A week in a bicycle workshop: how many of each model to build.
Maximize
 profit: 120 city + 190 touring + 260 cargo - 35 overtime
Subject To
 welding:  2 city + 3 touring + 6 cargo <= 240
 assembly: 3 city + 4 touring + 5 cargo - overtime <= 260
 wheels:   2 city + 2 touring + 3 cargo <= 180
 contract: city + touring >= 30
Bounds
 touring <= 40
 cargo >= 5
 overtime <= 40
End
