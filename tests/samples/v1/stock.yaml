# An invented two-car diesel unit, in the railtoolkit format.
schema: https://railtoolkit.org/schema/rolling-stock.json
schema_version: "2022.05"
trains:
  - name: Valley railcar
    id: railcar
    formation: [unit]
vehicles:
  - name: Two-car unit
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
    rolling_resistance: 1.3
    air_resistance: 4.2
    tractive_effort: [[0, 88000], [20, 84000], [30, 64000], [45, 44000], [60, 33000], [90, 22000], [120, 16500]]
