# An invented branch line, in the railtoolkit format.
schema: https://railtoolkit.org/schema/running-path.json
schema_version: "2022.05"
paths:
  - name: Vale Cross to Fernside
    id: hill-line
    points_of_interest:
      - [6400, summit, front]
    characteristic_sections: # position in m, limit in km/h, gradient in ‰
      - [0, 60, 0]
      - [800, 100, 8]
      - [3000, 100, 22]
      - [6400, 80, -6]
      - [8200, 50, 4]
      - [8900, 100, 14]
      - [13000, 100, 0]
