"""A fishery as its manager measures it: ages, growth, anglers, recruitment and crowding.

Read the modules in this order. docs/fishery-model.md has the same equations in one place.

    lake          what is entered about a lake, and what follows from it being at equilibrium today
    projection    one year of the lake, step by step: start at `project`
    mortality     the rates F, M and Z at each length, under a rule
    bag_limit     the share of the legal catch that a bag limit lets anglers keep
    events        changes to survival, such as a winterkill, that act beside any rule
    interval      growth and death through a year or a life, and the catch that results
    census        the measures, such as yield and PSD, and how to add one
    recruitment   recruits from spawning
    per_recruit   one recruit's whole life: yield and spawning per recruit
    equilibrium   today, and the long run under a rule, solved without simulating
    managed       `Fishery`, which puts those together for the rest of fishdash
    outlook       how far a lake falls after a change, when it is back, and where it settles
    plausible     the same rules, tried in other lakes that would look the same today

Lengths are in mm, weights in g, ages and times in years, and instantaneous rates are per year.

Everything works on many lakes at once, for speed. Row i of the `Lakes` is paired with row i of the
`Rules`. So to compare three rules in one lake, that lake is repeated three times.
"""
