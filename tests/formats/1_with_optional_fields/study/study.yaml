format: 1
title: A joint fit
tables:
  heat: {file: cp.csv, provenance: printed, source: made up}
  drops: {file: drops.csv, provenance: printed, source: made up}
steps:
  cp: {analysis: fit, model: line, x: heat.T, y: heat.Cp, integral: drops, integral_from: 300 K,
       scale: {drops: fit}}
claims:
  cp.a: {where: Eq. 1, value: 160.0 J/(mol K)}
  cp.b: {where: Eq. 1, value: 0.050 J/(mol K^2)}
