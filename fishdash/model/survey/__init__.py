"""A survey with a row for each fish: the conventional estimates, and the lake fitted to it.

Read the modules in this order. docs/survey-model.md describes the same methods in words.

    sample        the fish: a length for each, and perhaps a weight, an age and maturity
    estimate      a value with its 90% interval, and the plain statistics that give one
    outliers      rows that are likely typing errors

The conventional estimates, each of which stands alone:

    sizes         PSD, relative weight, and weight at length
    maturity      the lengths at which 50% and 95% are mature
    ages          the age-length key, and total mortality from its catch curve
    growth        von Bertalanffy's curve by least squares
    nets          catch per effort, and intervals that respect that fish come in nets
    trend         whether a measure rises or falls over the years

The fitted lake, in which growth and fishing are estimated together:

    binned        the fish, counted by length bin and by age
    gear          how a gear picks fish by length
    ageing        how the age read differs from the true age
    likelihood    the `Parameters`, and how likely those counts are under them
    priors        what is believed of each parameter beforehand, and how to add one
    fit           the search for the best parameters: start at `fit_lake`
    uncertainty   their intervals, and how they depend on M, the gear and the ageing
    tagging       the exploitation rate that tag returns show
    with_tags     what that rate adds to the fitted lake
    diagnostics   where the survey departs from the fitted lake
    simulation    surveys of a known lake, for examples and for testing the fit

The fit takes natural mortality (M), the gear and the ageing as given, since a survey cannot tell
them from fishing. The doubt about them goes into the intervals. scenario/survey/fitted.py chooses
an M if the user gave none, and lowers it if M alone is too high for the fish.

Lengths are in mm, weights in g, ages and times in years, and instantaneous rates are per year.
"""
