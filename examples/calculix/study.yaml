# A steel tie of 10 x 10 x 100 mm that is pulled beyond yield. Units: N and mm.
name: tie
variables:
  fy:   {distribution: normal, mean: 300, sd: 20, unit: MPa}    # yield stress
  load: {distribution: normal, mean: 25000, sd: 2500, unit: N}
  fu:   fy + 30                                                 # reached at 1.5% plastic strain
model:
  name: tie
  type: calculix
  deck: tie.inp
  timeout: 60
  outputs:
    elongation: {result: displacements, set: END, column: vz, take: max}
    plastic_strain: {result: equivalent plastic strain, set: TIE, column: pe, take: max}
failure: elongation > 1.2
on_non_converged: fail      # ccx finds no equilibrium above fu, where the tie breaks
accuracy: 0.1
