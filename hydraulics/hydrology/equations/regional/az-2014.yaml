title: USGS equations for Arizona (2014)
blurb: The current equations, with prediction intervals.
state: Arizona
citation: USGS Scientific Investigations Report 2014-5211
limits: Ungaged, unregulated rural watersheds. Region 1 applies from 7,500 ft up. The area is that which contributes runoff.
region_help: From the map in USGS SIR 2014-5211. USGS StreamStats, online, also gives it and measures the watershed.
unverified: The regression coefficients for Arizona were copied from one transcription of USGS SIR 2014-5211, and have not been checked against that publication.
divisors: {mean_elevation_ft: 1000}
regions:
  "1":
    name: High Elevation
    error_unit: percent
    gages: 41
    ranges: {area_sqmi: [1.26, 711]}
    equations:
      2:
        coefficient: 17.4
        powers: {area_sqmi: 0.655}
        error: 86.1
        model_variance: 0.099051081
        covariance:
          - [0.020694396, -0.010802574]
          - [-0.010802574, 0.0065541766]
      5:
        coefficient: 42.1
        powers: {area_sqmi: 0.625}
        error: 64.4
        model_variance: 0.0616365
        covariance:
          - [0.013913011, -0.0071730295]
          - [-0.0071730295, 0.0043235617]
      10:
        coefficient: 65.5
        powers: {area_sqmi: 0.613}
        error: 58.2
        model_variance: 0.051673174
        covariance:
          - [0.012542482, -0.0064185692]
          - [-0.0064185692, 0.0038476687]
      25:
        coefficient: 103
        powers: {area_sqmi: 0.604}
        error: 55
        model_variance: 0.046584051
        covariance:
          - [0.012369138, -0.006288759]
          - [-0.006288759, 0.0037467181]
      50:
        coefficient: 136
        powers: {area_sqmi: 0.601}
        error: 55.1
        model_variance: 0.046615248
        covariance:
          - [0.013014555, -0.0066022015]
          - [-0.0066022015, 0.0039213525]
      100:
        coefficient: 173
        powers: {area_sqmi: 0.599}
        error: 56.3
        model_variance: 0.048309614
        covariance:
          - [0.013994957, -0.0070930541]
          - [-0.0070930541, 0.0042041639]
      200:
        coefficient: 215
        powers: {area_sqmi: 0.599}
        error: 58.5
        model_variance: 0.051544403
        covariance:
          - [0.015288845, -0.0077503073]
          - [-0.0077503073, 0.0045886113]
      500:
        coefficient: 279
        powers: {area_sqmi: 0.599}
        error: 62.7
        model_variance: 0.058045144
        covariance:
          - [0.017446099, -0.0088567356]
          - [-0.0088567356, 0.0052421082]
  "2":
    name: Colorado Plateau
    error_unit: percent
    gages: 85
    ranges: {area_sqmi: [0.103, 16017]}
    equations:
      2:
        coefficient: 53.2
        powers: {area_sqmi: 0.505}
        error: 122.3
        model_variance: 0.16779594
        covariance:
          - [0.0068675982, -0.0025688505]
          - [-0.0025688505, 0.0015301238]
      5:
        coefficient: 142
        powers: {area_sqmi: 0.476}
        error: 87.2
        model_variance: 0.10330752
        covariance:
          - [0.0048558322, -0.0017609901]
          - [-0.0017609901, 0.001013522]
      10:
        coefficient: 236
        powers: {area_sqmi: 0.46}
        error: 75.7
        model_variance: 0.082475973
        covariance:
          - [0.004341262, -0.0015463703]
          - [-0.0015463703, 0.00086824854]
      25:
        coefficient: 406
        powers: {area_sqmi: 0.442}
        error: 68.6
        model_variance: 0.070077674
        covariance:
          - [0.0041952464, -0.0014727856]
          - [-0.0014727856, 0.00080652646]
      50:
        coefficient: 573
        powers: {area_sqmi: 0.431}
        error: 66.6
        model_variance: 0.067419405
        covariance:
          - [0.0042920378, -0.0014982893]
          - [-0.0014982893, 0.00080988654]
      100:
        coefficient: 778
        powers: {area_sqmi: 0.421}
        error: 67.3
        model_variance: 0.067488596
        covariance:
          - [0.0045518699, -0.0015880611]
          - [-0.0015880611, 0.0008528671]
      200:
        coefficient: 1028
        powers: {area_sqmi: 0.413}
        error: 68.8
        model_variance: 0.070025324
        covariance:
          - [0.0048701214, -0.0017005447]
          - [-0.0017005447, 0.00090966948]
      500:
        coefficient: 1429
        powers: {area_sqmi: 0.403}
        error: 72.9
        model_variance: 0.076936881
        covariance:
          - [0.0054214144, -0.0019009164]
          - [-0.0019009164, 0.0010166135]
  "3":
    name: Western Basin and Range
    error_unit: percent
    gages: 68
    ranges: {area_sqmi: [0.082, 1725], precipitation_in: [3.7, 22.2], mean_elevation_ft: [283, 6404]}
    equations:
      2:
        coefficient: 2.78
        powers: {area_sqmi: 0.462, precipitation_in: 2.229}
        slopes: {mean_elevation_ft: -0.351}
        error: 108.5
        model_variance: 0.13673253
        covariance:
          - [0.099179815, 0.0018649233, -0.11236866, 0.0058306092]
          - [0.0018649233, 0.0022684123, -0.0046693817, -0.0000011095359]
          - [-0.11236866, -0.0046693817, 0.14899242, -0.013008037]
          - [0.0058306092, -0.0000011095359, -0.013008037, 0.0030506701]
      5:
        coefficient: 12.8
        powers: {area_sqmi: 0.474, precipitation_in: 1.706}
        slopes: {mean_elevation_ft: -0.208}
        error: 52.4
        model_variance: 0.041200406
        covariance:
          - [0.042630069, 0.00056333377, -0.047703035, 0.0027450904]
          - [0.00056333377, 0.00090672504, -0.0016615971, -0.000024110196]
          - [-0.047703035, -0.0016615971, 0.062191889, -0.005656888]
          - [0.0027450904, -0.000024110196, -0.005656888, 0.0013310988]
      10:
        coefficient: 26.7
        powers: {area_sqmi: 0.479, precipitation_in: 1.447}
        slopes: {mean_elevation_ft: -0.132}
        error: 33.3
        model_variance: 0.016462345
        covariance:
          - [0.030186899, 0.00026501869, -0.033516613, 0.0021201007]
          - [0.00026501869, 0.0005900674, -0.00095733679, -0.000035141781]
          - [-0.033516613, -0.00095733679, 0.043084417, -0.0041027455]
          - [0.0021201007, -0.000035141781, -0.0041027455, 0.00097233773]
      25:
        coefficient: 89.1
        powers: {area_sqmi: 0.495, precipitation_in: 0.839}
        error: 30.2
        model_variance: 0.013596226
        covariance:
          - [0.030444404, 0.00037836724, -0.029189118]
          - [0.00037836724, 0.00065795909, -0.0012540644]
          - [-0.029189118, -0.0012540644, 0.030513143]
      50:
        coefficient: 129
        powers: {area_sqmi: 0.505, precipitation_in: 0.831}
        error: 31.1
        model_variance: 0.014138326
        covariance:
          - [0.035087472, 0.00045479711, -0.033757948]
          - [0.00045479711, 0.00075824046, -0.0014623635]
          - [-0.033757948, -0.0014623635, 0.035306366]
      100:
        coefficient: 183
        powers: {area_sqmi: 0.516, precipitation_in: 0.812}
        error: 39.7
        model_variance: 0.023528485
        covariance:
          - [0.045597964, 0.00064685195, -0.044223929]
          - [0.00064685195, 0.0010087962, -0.0019685536]
          - [-0.044223929, -0.0019685536, 0.046414937]
      200:
        coefficient: 256
        powers: {area_sqmi: 0.527, precipitation_in: 0.789}
        error: 52.9
        model_variance: 0.041200406
        covariance:
          - [0.061157495, 0.00095533291, -0.059784303]
          - [0.00095533291, 0.0013918513, -0.0027513975]
          - [-0.059784303, -0.0027513975, 0.06299696]
      500:
        coefficient: 384
        powers: {area_sqmi: 0.539, precipitation_in: 0.758}
        error: 72.2
        model_variance: 0.071897884
        covariance:
          - [0.085727539, 0.0014719599, -0.0844062]
          - [0.0014719599, 0.0020067709, -0.0040254912]
          - [-0.0844062, -0.0040254912, 0.089285845]
  "4":
    name: Central Highlands
    error_unit: percent
    gages: 77
    ranges: {area_sqmi: [0.059, 18044], precipitation_in: [10.8, 33.5], mean_elevation_ft: [3274, 7451]}
    equations:
      2:
        coefficient: 54.7
        powers: {area_sqmi: 0.664}
        error: 101.4
        model_variance: 0.12918907
        covariance:
          - [0.0058350311, -0.001994207]
          - [-0.001994207, 0.0011244853]
      5:
        coefficient: 51.2
        powers: {area_sqmi: 0.658, precipitation_in: 0.903}
        slopes: {mean_elevation_ft: -0.135}
        error: 57
        model_variance: 0.051126561
        covariance:
          - [0.13194169, -0.00040960119, -0.10869135, 0.0023849003]
          - [-0.00040960119, 0.00054892646, 0.00024375555, -0.00017727625]
          - [-0.10869135, 0.00024375555, 0.10744754, -0.0060413322]
          - [0.0023849003, -0.00017727625, -0.0060413322, 0.0010761323]
      10:
        coefficient: 43.2
        powers: {area_sqmi: 0.643, precipitation_in: 1.204}
        slopes: {mean_elevation_ft: -0.15}
        error: 40.3
        model_variance: 0.025716199
        covariance:
          - [0.089801063, -0.00028758192, -0.074141219, 0.0016107379]
          - [-0.00028758192, 0.00037336158, 0.00014447314, -0.00012509624]
          - [-0.074141219, 0.00014447314, 0.073178311, -0.0040007614]
          - [0.0016107379, -0.00012509624, -0.0040007614, 0.00070589983]
      25:
        coefficient: 33.6
        powers: {area_sqmi: 0.624, precipitation_in: 1.528}
        slopes: {mean_elevation_ft: -0.16}
        error: 29
        model_variance: 0.012988291
        covariance:
          - [0.072017545, -0.00025921166, -0.059398585, 0.0012491994]
          - [-0.00025921166, 0.00029139185, 0.00012230883, -0.00010462882]
          - [-0.059398585, 0.00012230883, 0.058285437, -0.0030649602]
          - [0.0012491994, -0.00010462882, -0.0030649602, 0.00053854357]
      50:
        coefficient: 30.8
        powers: {area_sqmi: 0.614, precipitation_in: 1.687}
        slopes: {mean_elevation_ft: -0.161}
        error: 27.1
        model_variance: 0.011073241
        covariance:
          - [0.075731029, -0.00029073858, -0.062359182, 0.0012893521]
          - [-0.00029073858, 0.00030000036, 0.00014623134, -0.00011166216]
          - [-0.062359182, 0.00014623134, 0.060964235, -0.0031627684]
          - [0.0012893521, -0.00011166216, -0.0031627684, 0.00055674558]
      100:
        coefficient: 30
        powers: {area_sqmi: 0.605, precipitation_in: 1.805}
        slopes: {mean_elevation_ft: -0.161}
        error: 27.1
        model_variance: 0.010872895
        covariance:
          - [0.083730441, -0.00033286065, -0.06886383, 0.0014090869]
          - [-0.00033286065, 0.00032654096, 0.00017840187, -0.00012452547]
          - [-0.06886383, 0.00017840187, 0.067154871, -0.0034616256]
          - [0.0014090869, -0.00012452547, -0.0034616256, 0.00061076115]
      200:
        coefficient: 30.6
        powers: {area_sqmi: 0.598, precipitation_in: 1.893}
        slopes: {mean_elevation_ft: -0.161}
        error: 28.9
        model_variance: 0.013817733
        covariance:
          - [0.096013313, -0.00038302525, -0.078919887, 0.0016078105]
          - [-0.00038302525, 0.00037133506, 0.00021861189, -0.00014364648]
          - [-0.078919887, 0.00021861189, 0.076863941, -0.0039603381]
          - [0.0016078105, -0.00014364648, -0.0039603381, 0.00070050129]
      500:
        coefficient: 33.3
        powers: {area_sqmi: 0.591, precipitation_in: 1.976}
        slopes: {mean_elevation_ft: -0.16}
        error: 35
        model_variance: 0.018278323
        covariance:
          - [0.12311022, -0.00046992317, -0.10120573, 0.0020698549]
          - [-0.00046992317, 0.00047679945, 0.00029401343, -0.00018506305]
          - [-0.10120573, 0.00029401343, 0.098594529, -0.0051260165]
          - [0.0020698549, -0.00018506305, -0.0051260165, 0.00091005977]
  "5":
    name: Southeastern Basin and Range
    error_unit: percent
    gages: 73
    ranges: {area_sqmi: [0.155, 2925]}
    equations:
      2:
        log_area: [6.363, -4.386, -0.06]
        error: 86.6
        model_variance: 0.10194856
        covariance:
          - [0.071368555, -0.084067178]
          - [-0.084067178, 0.10193545]
      5:
        log_area: [5.868, -3.506, -0.08]
        error: 61.5
        model_variance: 0.05794529
        covariance:
          - [0.025976305, -0.031883692]
          - [-0.031883692, 0.041418603]
      10:
        log_area: [5.778, -3.218, -0.09]
        error: 52.4
        model_variance: 0.043529028
        covariance:
          - [0.017568645, -0.02198852]
          - [-0.02198852, 0.029673632]
      25:
        log_area: [5.757, -2.988, -0.1]
        error: 45.8
        model_variance: 0.033769551
        covariance:
          - [0.013231949, -0.016885578]
          - [-0.016885578, 0.023717676]
      50:
        log_area: [5.696, -2.795, -0.11]
        error: 43.5
        model_variance: 0.030533984
        covariance:
          - [0.011178633, -0.014485873]
          - [-0.014485873, 0.021085841]
      100:
        log_area: [5.651, -2.634, -0.12]
        error: 42.6
        model_variance: 0.029213575
        covariance:
          - [0.0099444123, -0.013053175]
          - [-0.013053175, 0.019652663]
      200:
        log_area: [5.761, -2.638, -0.12]
        error: 42.4
        model_variance: 0.02885736
        covariance:
          - [0.010541635, -0.013889038]
          - [-0.013889038, 0.020961509]
      500:
        log_area: [5.75, -2.502, -0.13]
        error: 43.2
        model_variance: 0.028765283
        covariance:
          - [0.010000987, -0.013321559]
          - [-0.013321559, 0.020745869]
