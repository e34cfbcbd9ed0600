# The cheapest day's food that meets four needs. Each row of the table is 100 g. The data are made up.
tables:
  foods: foods.csv
sets:
  food: foods.name
variables:
  portions: { size: food, min: 0, max: foods.most }
expressions:
  energy: foods.kcal @ portions
minimize: foods.price @ portions
subjectTo:
  energy: 2000 <= energy <= 2400
  protein: foods.protein @ portions >= 90
  calcium: foods.calcium @ portions >= 1000
  vitaminC: foods.vitaminC @ portions >= 80
