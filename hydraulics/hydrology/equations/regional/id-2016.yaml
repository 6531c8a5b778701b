title: USGS equations for Idaho (2016)
blurb: The current equations, with prediction intervals.
state: Idaho
citation: USGS Scientific Investigations Report 2016-5083, version 1.1
limits: Ungaged, unregulated rural watersheds within one of the report's regions.
region_help: From the map in USGS SIR 2016-5083. USGS StreamStats, online, also gives it and measures the watershed.
unverified: The regression coefficients for Idaho were copied from one transcription of USGS SIR 2016-5083, and have not been checked against that publication.
divisors: {min_elevation_ft: 1000, forest_pct: 100}
offsets: {forest_pct: 1}
regions:
  "1-2":
    name: Regions 1 and 2
    error_unit: percent
    gages: 59
    ranges: {area_sqmi: [1.11, 10700], precipitation_in: [21.3, 66.8]}
    equations:
      1.25:
        coefficient: 0.000815
        powers: {area_sqmi: 0.96, precipitation_in: 2.49}
        error: 66.7
        model_variance: 0.065
        covariance:
          - [0.23119184, -0.0053320602, -0.13728578]
          - [-0.0053320602, 0.0016622991, 0.0013461013]
          - [-0.13728578, 0.0013461013, 0.084337149]
      1.5:
        coefficient: 0.00141
        powers: {area_sqmi: 0.945, precipitation_in: 2.41}
        error: 65.3
        model_variance: 0.063
        covariance:
          - [0.22036281, -0.0050514067, -0.13098814]
          - [-0.0050514067, 0.0015922994, 0.0012654483]
          - [-0.13098814, 0.0012654483, 0.080519579]
      2:
        coefficient: 0.00238
        powers: {area_sqmi: 0.93, precipitation_in: 2.34}
        error: 65
        model_variance: 0.063
        covariance:
          - [0.21748869, -0.0049777669, -0.12934508]
          - [-0.0049777669, 0.0015790995, 0.0012379556]
          - [-0.12934508, 0.0012379556, 0.079549127]
      2.33:
        coefficient: 0.00294
        powers: {area_sqmi: 0.923, precipitation_in: 2.32}
        error: 64.5
        model_variance: 0.062
        covariance:
          - [0.21451816, -0.0049226856, -0.12756103]
          - [-0.0049226856, 0.0015607885, 0.0012215948]
          - [-0.12756103, 0.0012215948, 0.07845918]
      5:
        coefficient: 0.00616
        powers: {area_sqmi: 0.899, precipitation_in: 2.23}
        error: 66.7
        model_variance: 0.065
        covariance:
          - [0.22895866, -0.0053126443, -0.13605395]
          - [-0.0053126443, 0.001677687, 0.0013031044]
          - [-0.13605395, 0.0013031044, 0.083728183]
      10:
        coefficient: 0.00962
        powers: {area_sqmi: 0.882, precipitation_in: 2.18}
        error: 69.4
        model_variance: 0.07
        covariance:
          - [0.24751675, -0.0058068533, -0.14695275]
          - [-0.0058068533, 0.0018224822, 0.0014107686]
          - [-0.14695275, 0.0014107686, 0.090471201]
      25:
        coefficient: 0.0148
        powers: {area_sqmi: 0.865, precipitation_in: 2.14}
        error: 72.9
        model_variance: 0.075
        covariance:
          - [0.27261917, -0.0064808735, -0.16167665]
          - [-0.0064808735, 0.0020185544, 0.001555987]
          - [-0.16167665, 0.001555987, 0.099584697]
      50:
        coefficient: 0.0191
        powers: {area_sqmi: 0.854, precipitation_in: 2.12}
        error: 75.8
        model_variance: 0.08
        covariance:
          - [0.2933298, -0.007029165, -0.17384361]
          - [-0.007029165, 0.0021798413, 0.0016738705]
          - [-0.17384361, 0.0016738705, 0.10711775]
      100:
        coefficient: 0.0239
        powers: {area_sqmi: 0.844, precipitation_in: 2.11}
        error: 79.7
        model_variance: 0.086
        covariance:
          - [0.31972602, -0.0077002375, -0.18941816]
          - [-0.0077002375, 0.0023828322, 0.0018205175]
          - [-0.18941816, 0.0018205175, 0.11675717]
      200:
        coefficient: 0.0288
        powers: {area_sqmi: 0.834, precipitation_in: 2.1}
        error: 83.5
        model_variance: 0.093
        covariance:
          - [0.34637187, -0.0083774646, -0.20514413]
          - [-0.0083774646, 0.0025882194, 0.0019678644]
          - [-0.20514413, 0.0019678644, 0.12649313]
      500:
        coefficient: 0.0355
        powers: {area_sqmi: 0.823, precipitation_in: 2.09}
        error: 88.2
        model_variance: 0.101
        covariance:
          - [0.37964002, -0.0092313628, -0.22476535]
          - [-0.0092313628, 0.0028462689, 0.0021517658]
          - [-0.22476535, 0.0021517658, 0.13864712]
  "3":
    name: Region 3
    error_unit: percent
    gages: 13
    ranges: {area_sqmi: [2.13, 2500]}
    equations:
      1.25:
        coefficient: 8.15
        powers: {area_sqmi: 0.818}
        error: 114
        model_variance: 0.135
        covariance:
          - [0.084031451, -0.033628955]
          - [-0.033628955, 0.015755374]
      1.5:
        coefficient: 11.7
        powers: {area_sqmi: 0.807}
        error: 103
        model_variance: 0.117
        covariance:
          - [0.07240866, -0.029006634]
          - [-0.029006634, 0.013602366]
      2:
        coefficient: 17.2
        powers: {area_sqmi: 0.796}
        error: 91.2
        model_variance: 0.097
        covariance:
          - [0.060752251, -0.024280867]
          - [-0.024280867, 0.011380953]
      2.33:
        coefficient: 20.1
        powers: {area_sqmi: 0.792}
        error: 86.7
        model_variance: 0.09
        covariance:
          - [0.056580898, -0.022564196]
          - [-0.022564196, 0.010568876]
      5:
        coefficient: 35.6
        powers: {area_sqmi: 0.777}
        error: 70.4
        model_variance: 0.064
        covariance:
          - [0.042759566, -0.016726861]
          - [-0.016726861, 0.0077784389]
      10:
        coefficient: 51.8
        powers: {area_sqmi: 0.769}
        error: 60.4
        model_variance: 0.048
        covariance:
          - [0.035507681, -0.013457117]
          - [-0.013457117, 0.0061839235]
      25:
        coefficient: 75.7
        powers: {area_sqmi: 0.764}
        error: 48.8
        model_variance: 0.032
        covariance:
          - [0.027980507, -0.010055981]
          - [-0.010055981, 0.004508311]
      50:
        coefficient: 95.9
        powers: {area_sqmi: 0.762}
        error: 41.5
        model_variance: 0.022
        covariance:
          - [0.023964433, -0.0081205293]
          - [-0.0081205293, 0.0035361489]
      100:
        coefficient: 117
        powers: {area_sqmi: 0.761}
        error: 34.5
        model_variance: 0.014
        covariance:
          - [0.020571213, -0.0064550782]
          - [-0.0064550782, 0.0026924032]
      200:
        coefficient: 140
        powers: {area_sqmi: 0.762}
        error: 29.1
        model_variance: 0.009
        covariance:
          - [0.018398144, -0.0053180444]
          - [-0.0053180444, 0.0021029315]
      500:
        coefficient: 171
        powers: {area_sqmi: 0.764}
        error: 22.8
        model_variance: 0.003
        covariance:
          - [0.01626882, -0.0041751526]
          - [-0.0041751526, 0.0015041575]
  "4":
    name: Region 4
    error_unit: percent
    gages: 28
    ranges: {area_sqmi: [5.36, 13400], forest_pct: [2.35, 94.4], precipitation_in: [18.7, 46.8]}
    equations:
      1.25:
        coefficient: 0.000592
        powers: {area_sqmi: 0.981, forest_pct: -1.52, precipitation_in: 2.8}
        error: 66.4
        model_variance: 0.059
        covariance:
          - [0.61740126, -0.019114303, 0.38628575, -0.43156678]
          - [-0.019114303, 0.0038067082, -0.018650058, 0.0095418787]
          - [0.38628575, -0.018650058, 0.78546459, -0.33244629]
          - [-0.43156678, 0.0095418787, -0.33244629, 0.31674193]
      1.5:
        coefficient: 0.00126
        powers: {area_sqmi: 0.972, forest_pct: -1.72, precipitation_in: 2.69}
        error: 61
        model_variance: 0.051
        covariance:
          - [0.53147075, -0.01648034, 0.33302877, -0.37153297]
          - [-0.01648034, 0.0032874575, -0.016128601, 0.0082255725]
          - [0.33302877, -0.016128601, 0.67491133, -0.28620945]
          - [-0.37153297, 0.0082255725, -0.28620945, 0.27266687]
      2:
        coefficient: 0.00272
        powers: {area_sqmi: 0.962, forest_pct: -1.93, precipitation_in: 2.57}
        error: 55.8
        model_variance: 0.044
        covariance:
          - [0.45749701, -0.014264886, 0.28494022, -0.31937585]
          - [-0.014264886, 0.0028321658, -0.013760346, 0.0071038226]
          - [0.28494022, -0.013760346, 0.57934441, -0.24523586]
          - [-0.31937585, 0.0071038226, -0.24523586, 0.23419992]
      2.33:
        coefficient: 0.0037
        powers: {area_sqmi: 0.957, forest_pct: -2.01, precipitation_in: 2.52}
        error: 52.9
        model_variance: 0.04
        covariance:
          - [0.41918088, -0.013139312, 0.25898084, -0.29213921]
          - [-0.013139312, 0.0025921904, -0.012440108, 0.0065269035]
          - [0.25898084, -0.012440108, 0.52970936, -0.22347554]
          - [-0.29213921, 0.0065269035, -0.22347554, 0.21403438]
      5:
        coefficient: 0.0123
        powers: {area_sqmi: 0.939, forest_pct: -2.31, precipitation_in: 2.34}
        error: 45.2
        model_variance: 0.03
        covariance:
          - [0.33287347, -0.010748515, 0.19544634, -0.22967772]
          - [-0.010748515, 0.0020360339, -0.0090227621, 0.0052664951]
          - [0.19544634, -0.0090227621, 0.41670568, -0.17175969]
          - [-0.22967772, 0.0052664951, -0.17175969, 0.16737772]
      10:
        coefficient: 0.0279
        powers: {area_sqmi: 0.926, forest_pct: -2.51, precipitation_in: 2.21}
        error: 42
        model_variance: 0.025
        covariance:
          - [0.30709997, -0.010298525, 0.16952436, -0.20929132]
          - [-0.010298525, 0.0018666198, -0.0074574055, 0.004962671]
          - [0.16952436, -0.0074574055, 0.37853861, -0.15219712]
          - [-0.20929132, 0.004962671, -0.15219712, 0.15149776]
      25:
        coefficient: 0.0773
        powers: {area_sqmi: 0.908, forest_pct: -2.7, precipitation_in: 2.04}
        error: 38.9
        model_variance: 0.022
        covariance:
          - [0.29209409, -0.01012468, 0.15070931, -0.1967531]
          - [-0.01012468, 0.0017323637, -0.0060811943, 0.0048249938]
          - [0.15070931, -0.0060811943, 0.3598634, -0.13957583]
          - [-0.1967531, 0.0048249938, -0.13957583, 0.14156514]
      50:
        coefficient: 0.149
        powers: {area_sqmi: 0.897, forest_pct: -2.82, precipitation_in: 1.92}
        error: 37.5
        model_variance: 0.02
        covariance:
          - [0.28782281, -0.010377147, 0.13818184, -0.19125128]
          - [-0.010377147, 0.0017023583, -0.0051804755, 0.0048657134]
          - [0.13818184, -0.0051804755, 0.34799712, -0.13145007]
          - [-0.19125128, 0.0048657134, -0.13145007, 0.13656211]
      100:
        coefficient: 0.292
        powers: {area_sqmi: 0.884, forest_pct: -2.92, precipitation_in: 1.8}
        error: 37.3
        model_variance: 0.019
        covariance:
          - [0.30003543, -0.010941779, 0.14102358, -0.19876046]
          - [-0.010941779, 0.0017454025, -0.0049844046, 0.005133024]
          - [0.14102358, -0.0049844046, 0.36696786, -0.13625475]
          - [-0.19876046, 0.005133024, -0.13625475, 0.14174798]
      200:
        coefficient: 0.534
        powers: {area_sqmi: 0.872, forest_pct: -3, precipitation_in: 1.69}
        error: 37.2
        model_variance: 0.019
        covariance:
          - [0.31114066, -0.011570525, 0.14106601, -0.20481933]
          - [-0.011570525, 0.0017981473, -0.0046894605, 0.0053997622]
          - [0.14106601, -0.0046894605, 0.37986961, -0.13868591]
          - [-0.20481933, 0.0053997622, -0.13868591, 0.14557851]
      500:
        coefficient: 1.09
        powers: {area_sqmi: 0.859, forest_pct: -3.11, precipitation_in: 1.56}
        error: 38.2
        model_variance: 0.019
        covariance:
          - [0.3392325, -0.012815966, 0.14947339, -0.22221494]
          - [-0.012815966, 0.0019512926, -0.004705677, 0.0059585902]
          - [0.14947339, -0.004705677, 0.41388307, -0.14906394]
          - [-0.22221494, 0.0059585902, -0.14906394, 0.15752865]
  "5":
    name: Region 5
    error_unit: percent
    gages: 20
    ranges: {area_sqmi: [8.63, 1040], precipitation_in: [30.6, 49.7]}
    equations:
      1.25:
        coefficient: 0.000316
        powers: {area_sqmi: 0.934, precipitation_in: 2.84}
        error: 25.1
        model_variance: 0.009
        covariance:
          - [0.43967222, -0.0057999905, -0.27324664]
          - [-0.0057999905, 0.0012276411, 0.0020320833]
          - [-0.27324664, 0.0020320833, 0.17237101]
      1.5:
        coefficient: 0.000506
        powers: {area_sqmi: 0.939, precipitation_in: 2.75}
        error: 25
        model_variance: 0.01
        covariance:
          - [0.43386762, -0.0055976963, -0.26998723]
          - [-0.0055976963, 0.0011976381, 0.0019495339]
          - [-0.26998723, 0.0019495339, 0.17046852]
      2:
        coefficient: 0.000802
        powers: {area_sqmi: 0.943, precipitation_in: 2.67}
        error: 25.1
        model_variance: 0.01
        covariance:
          - [0.43384155, -0.0055418866, -0.27014708]
          - [-0.0055418866, 0.0011920117, 0.0019230127]
          - [-0.27014708, 0.0019230127, 0.17065488]
      2.33:
        coefficient: 0.000984
        powers: {area_sqmi: 0.944, precipitation_in: 2.63}
        error: 26.5
        model_variance: 0.011
        covariance:
          - [0.48022152, -0.0060910266, -0.29915502]
          - [-0.0060910266, 0.0013137299, 0.0021113368]
          - [-0.29915502, 0.0021113368, 0.18903015]
      5:
        coefficient: 0.00189
        powers: {area_sqmi: 0.945, precipitation_in: 2.53}
        error: 28
        model_variance: 0.012
        covariance:
          - [0.54001638, -0.0069249262, -0.33630556]
          - [-0.0069249262, 0.0014888102, 0.0023969641]
          - [-0.33630556, 0.0023969641, 0.21250249]
      10:
        coefficient: 0.00279
        powers: {area_sqmi: 0.944, precipitation_in: 2.47}
        error: 29.5
        model_variance: 0.013
        covariance:
          - [0.60205267, -0.0078390905, -0.37472429]
          - [-0.0078390905, 0.0016767682, 0.0027126493]
          - [-0.37472429, 0.0027126493, 0.2367296]
      25:
        coefficient: 0.0042
        powers: {area_sqmi: 0.941, precipitation_in: 2.42}
        error: 31.1
        model_variance: 0.014
        covariance:
          - [0.67110671, -0.0089256291, -0.41735301]
          - [-0.0089256291, 0.0018956853, 0.0030883879]
          - [-0.41735301, 0.0030883879, 0.26357649]
      50:
        coefficient: 0.00526
        powers: {area_sqmi: 0.939, precipitation_in: 2.39}
        error: 33.6
        model_variance: 0.016
        covariance:
          - [0.78122451, -0.010439492, -0.48577044]
          - [-0.010439492, 0.0022145821, 0.0036094612]
          - [-0.48577044, 0.0036094612, 0.30678498]
      100:
        coefficient: 0.00644
        powers: {area_sqmi: 0.936, precipitation_in: 2.37}
        error: 34.9
        model_variance: 0.018
        covariance:
          - [0.84504578, -0.01140964, -0.52524811]
          - [-0.01140964, 0.0024128145, 0.0039431101]
          - [-0.52524811, 0.0039431101, 0.33167695]
      200:
        coefficient: 0.00758
        powers: {area_sqmi: 0.934, precipitation_in: 2.35}
        error: 36.2
        model_variance: 0.019
        covariance:
          - [0.91008485, -0.012394109, -0.56549391]
          - [-0.012394109, 0.0026146461, 0.0042807125]
          - [-0.56549391, 0.0042807125, 0.35706189]
      500:
        coefficient: 0.00912
        powers: {area_sqmi: 0.931, precipitation_in: 2.34}
        error: 38.6
        model_variance: 0.021
        covariance:
          - [1.0277686, -0.0140711, -0.63852266]
          - [-0.0140711, 0.0029653496, 0.0048542586]
          - [-0.63852266, 0.0048542586, 0.40317967]
  "6-8":
    name: Regions 6 and 8
    error_unit: percent
    gages: 48
    ranges: {area_sqmi: [2.77, 3740], precipitation_in: [18.9, 54.6]}
    equations:
      1.25:
        coefficient: 0.00115
        powers: {area_sqmi: 0.783, precipitation_in: 2.64}
        error: 66.9
        model_variance: 0.065
        covariance:
          - [0.33152736, -0.014694027, -0.2017194]
          - [-0.014694027, 0.0033685671, 0.0051829452]
          - [-0.2017194, 0.0051829452, 0.12874217]
      1.5:
        coefficient: 0.00252
        powers: {area_sqmi: 0.768, precipitation_in: 2.49}
        error: 63.7
        model_variance: 0.06
        covariance:
          - [0.3030942, -0.013383191, -0.18456467]
          - [-0.013383191, 0.0030814608, 0.0047079632]
          - [-0.18456467, 0.0047079632, 0.11787552]
      2:
        coefficient: 0.00557
        powers: {area_sqmi: 0.754, precipitation_in: 2.34}
        error: 61.3
        model_variance: 0.056
        covariance:
          - [0.28367441, -0.012527763, -0.17274553]
          - [-0.012527763, 0.0028850201, 0.0044062836]
          - [-0.17274553, 0.0044062836, 0.11033287]
      2.33:
        coefficient: 0.00773
        powers: {area_sqmi: 0.748, precipitation_in: 2.28}
        error: 61.1
        model_variance: 0.056
        covariance:
          - [0.28218265, -0.012470925, -0.17181881]
          - [-0.012470925, 0.0028697166, 0.0043883526]
          - [-0.17181881, 0.0043883526, 0.10973137]
      5:
        coefficient: 0.025
        powers: {area_sqmi: 0.726, precipitation_in: 2.05}
        error: 61.7
        model_variance: 0.057
        covariance:
          - [0.29115461, -0.012992294, -0.17697316]
          - [-0.012992294, 0.0029586393, 0.0046003535]
          - [-0.17697316, 0.0046003535, 0.11285656]
      10:
        coefficient: 0.0534
        powers: {area_sqmi: 0.713, precipitation_in: 1.91}
        error: 63.8
        model_variance: 0.06
        covariance:
          - [0.31271976, -0.014092293, -0.18972791]
          - [-0.014092293, 0.0031742584, 0.0050216635]
          - [-0.18972791, 0.0050216635, 0.12079844]
      25:
        coefficient: 0.118
        powers: {area_sqmi: 0.698, precipitation_in: 1.76}
        error: 68.1
        model_variance: 0.067
        covariance:
          - [0.35523979, -0.016163539, -0.21512179]
          - [-0.016163539, 0.0036002261, 0.005796637]
          - [-0.21512179, 0.005796637, 0.13674626]
      50:
        coefficient: 0.198
        powers: {area_sqmi: 0.688, precipitation_in: 1.66}
        error: 71.5
        model_variance: 0.072
        covariance:
          - [0.38955458, -0.017831093, -0.23562121]
          - [-0.017831093, 0.0039437356, 0.0064197587]
          - [-0.23562121, 0.0064197587, 0.14962396]
      100:
        coefficient: 0.314
        powers: {area_sqmi: 0.679, precipitation_in: 1.58}
        error: 75.1
        model_variance: 0.078
        covariance:
          - [0.42558119, -0.01957464, -0.25716026]
          - [-0.01957464, 0.0043042286, 0.0070698914]
          - [-0.25716026, 0.0070698914, 0.16316447]
      200:
        coefficient: 0.474
        powers: {area_sqmi: 0.67, precipitation_in: 1.5}
        error: 78.8
        model_variance: 0.084
        covariance:
          - [0.46350186, -0.021401233, -0.27985431]
          - [-0.021401233, 0.0046837024, 0.007749318]
          - [-0.27985431, 0.007749318, 0.1774435]
      500:
        coefficient: 0.789
        powers: {area_sqmi: 0.659, precipitation_in: 1.41}
        error: 84
        model_variance: 0.093
        covariance:
          - [0.5161645, -0.023924292, -0.31140736]
          - [-0.023924292, 0.0052107856, 0.0086850442]
          - [-0.31140736, 0.0086850442, 0.19731703]
  "7":
    name: Region 7
    error_unit: percent
    gages: 24
    ranges: {area_sqmi: [0.15, 1400], min_elevation_ft: [2230, 7020]}
    equations:
      1.25:
        coefficient: 1.64
        powers: {area_sqmi: 0.563, min_elevation_ft: 1.09}
        error: 132
        model_variance: 0.164
        covariance:
          - [0.33911621, -0.02971872, -0.42793831]
          - [-0.02971872, 0.0085005981, 0.023344969]
          - [-0.42793831, 0.023344969, 0.59452243]
      1.5:
        coefficient: 5.2
        powers: {area_sqmi: 0.547, min_elevation_ft: 0.602}
        error: 119
        model_variance: 0.144
        covariance:
          - [0.29222107, -0.025593876, -0.36942049]
          - [-0.025593876, 0.0073742595, 0.020056331]
          - [-0.36942049, 0.020056331, 0.51430269]
      2:
        coefficient: 17.2
        powers: {area_sqmi: 0.529, min_elevation_ft: 0.104}
        error: 108
        model_variance: 0.127
        covariance:
          - [0.25801534, -0.022634178, -0.32584094]
          - [-0.022634178, 0.0065017294, 0.017765409]
          - [-0.32584094, 0.017765409, 0.45319294]
      2.33:
        coefficient: 27.9
        powers: {area_sqmi: 0.523, min_elevation_ft: -0.098}
        error: 104
        model_variance: 0.12
        covariance:
          - [0.24697402, -0.021700297, -0.31136006]
          - [-0.021700297, 0.0061958518, 0.017075824]
          - [-0.31136006, 0.017075824, 0.43226376]
      5:
        coefficient: 155
        powers: {area_sqmi: 0.5, min_elevation_ft: -0.808}
        error: 94.2
        model_variance: 0.103
        covariance:
          - [0.23156525, -0.020534784, -0.28861633]
          - [-0.020534784, 0.0056157989, 0.016447252]
          - [-0.28861633, 0.016447252, 0.3956264]
      10:
        coefficient: 442
        powers: {area_sqmi: 0.489, min_elevation_ft: -1.24}
        error: 91.3
        model_variance: 0.097
        covariance:
          - [0.23942292, -0.021390106, -0.29527601]
          - [-0.021390106, 0.0056061545, 0.017428969]
          - [-0.29527601, 0.017428969, 0.39978759]
      25:
        coefficient: 1240
        powers: {area_sqmi: 0.483, min_elevation_ft: -1.65}
        error: 90.7
        model_variance: 0.095
        covariance:
          - [0.26079519, -0.023463945, -0.31797688]
          - [-0.023463945, 0.0058568535, 0.019490219]
          - [-0.31797688, 0.019490219, 0.4245622]
      50:
        coefficient: 2320
        powers: {area_sqmi: 0.48, min_elevation_ft: -1.91}
        error: 92.8
        model_variance: 0.097
        covariance:
          - [0.28421004, -0.025649335, -0.344504]
          - [-0.025649335, 0.0062342114, 0.021527397]
          - [-0.344504, 0.021527397, 0.45657946]
      100:
        coefficient: 4000
        powers: {area_sqmi: 0.478, min_elevation_ft: -2.13}
        error: 94.9
        model_variance: 0.1
        covariance:
          - [0.30811846, -0.027867076, -0.37168531]
          - [-0.027867076, 0.0066210103, 0.023593382]
          - [-0.37168531, 0.023593382, 0.48953418]
      200:
        coefficient: 6500
        powers: {area_sqmi: 0.477, min_elevation_ft: -2.33}
        error: 98.6
        model_variance: 0.105
        covariance:
          - [0.33643205, -0.030463586, -0.4045865]
          - [-0.030463586, 0.0071269265, 0.025945706]
          - [-0.4045865, 0.025945706, 0.53067435]
      500:
        coefficient: 11600
        powers: {area_sqmi: 0.476, min_elevation_ft: -2.56}
        error: 104
        model_variance: 0.112
        covariance:
          - [0.37452281, -0.033943548, -0.44898087]
          - [-0.033943548, 0.0078121498, 0.029092164]
          - [-0.44898087, 0.029092164, 0.58639312]
