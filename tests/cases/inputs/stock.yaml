trains:
  - name: "Automotora de Évora"
    formation: [unit, coach, coach]
vehicles:
  - &base
    id: unit
    vehicle_type: multiple unit
    length: 46.5
    mass: 76
    load_limit: 14
    mass_traction: 44
    speed_limit: 120
    a_braking: -0.7
    rotation_mass: 1.07
    base_resistance: 2.6
    air_resistance: 4.2
    tractive_effort: [[0, 88000], [30, 64000], [120, 16500]]
  - <<: *base
    id: coach
    vehicle_type: passenger
    mass: 30
