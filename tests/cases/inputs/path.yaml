paths:
  - name: "Évora to the quay"
    points_of_interest:
      - [1400, summit, front]
    characteristic_sections:
      - [0, 60, 0]
      - [800, 100, 8.5]
      - position: 1400
        speed: 50
        resistance: -6
      - [2500, 100, 0]
