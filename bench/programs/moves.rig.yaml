switches: { left: -1rev, right: 8rev, reference: [3rev, 3.5rev], hysteresis: 0.02rev }
hardStops: { left: -2rev, right: 9rev }
load: { torque: 1Nm, inertia: 0.0004kgm2 }
