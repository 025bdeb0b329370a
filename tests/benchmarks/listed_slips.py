"""Slips that no exercise declares, listed one by one as students make them on paper or a calculator.

Each has the exercise, the step or ``table.column``, what was done, and the wrong figure from the step's inputs.
The list is model-written. It was made without sight of the code that finds slips, but that code has since been
extended with the list in view.
"""

from math import ceil, cos, exp, floor, log, pi, prod, sqrt


def _dot(*columns):
    return sum(map(prod, zip(*columns, strict=True)))


def _over(rows, *keys):
    return sum(prod(row[key] for key in keys) for row in rows)


def _swapped(figure, decimals, place):
    """With the digit at ``place``, counted from 0, and the next one changed over."""
    text = list(f"{abs(figure):.{decimals}f}")
    one, two = [index for index, sign in enumerate(text) if sign.isdigit()][place : place + 2]
    text[one], text[two] = text[two], text[one]
    return float("".join(text)) * (-1 if figure < 0 else 1)


def _levers(arms):
    """Of the teaching scheme."""
    mm = {row["arm"]: row["length_mm"] for row in arms}
    return mm["г"] / mm["с"] * mm["б"] / (mm["а"] + mm["б"])


SLIPS = [
    (
        "train-mass",
        "loco_resistance",
        "did not square the speed",
        lambda design_speed_kmh: 19 + 0.1 * design_speed_kmh + 0.003 * design_speed_kmh,
    ),
    (
        "train-mass",
        "loco_resistance",
        "doubled the speed for its square",
        lambda design_speed_kmh: 19 + 0.1 * design_speed_kmh + 0.003 * 2 * design_speed_kmh,
    ),
    (
        "train-mass",
        "loco_resistance",
        "keyed 0.03 for 0.003",
        lambda design_speed_kmh: 19 + 0.1 * design_speed_kmh + 0.03 * design_speed_kmh**2,
    ),
    (
        "train-mass",
        "loco_resistance",
        "squared the coefficient with the speed",
        lambda design_speed_kmh: 19 + 0.1 * design_speed_kmh + (0.003 * design_speed_kmh) ** 2,
    ),
    (
        "train-mass",
        "loco_resistance",
        "forgot the middle term",
        lambda design_speed_kmh: 19 + 0.003 * design_speed_kmh**2,
    ),
    (
        "train-mass",
        "loco_resistance",
        "wrote 1.9 from the formula in N/kN",
        lambda design_speed_kmh: 1.9 + 0.1 * design_speed_kmh + 0.003 * design_speed_kmh**2,
    ),
    (
        "train-mass",
        "loco_resistance",
        "put the speed in m/s",
        lambda design_speed_kmh: 19 + 0.1 * design_speed_kmh / 3.6 + 0.003 * (design_speed_kmh / 3.6) ** 2,
    ),
    ("train-mass", "axle_load", "divided the locomotive's mass", lambda mass_t, wagon_axles: mass_t / wagon_axles),
    ("train-mass", "axle_load", "divided by the two bogies", lambda gross_t: gross_t / 2),
    (
        "train-mass",
        "wagon_resistance",
        "keyed the numerator without brackets",
        lambda design_speed_kmh, axle_load: 7 + 30 + design_speed_kmh + 0.025 * design_speed_kmh**2 / axle_load,
    ),
    (
        "train-mass",
        "wagon_resistance",
        "put the 7 over the bar too",
        lambda design_speed_kmh, axle_load: (7 + 30 + design_speed_kmh + 0.025 * design_speed_kmh**2) / axle_load,
    ),
    (
        "train-mass",
        "wagon_resistance",
        "forgot to add the 7",
        lambda design_speed_kmh, axle_load: (30 + design_speed_kmh + 0.025 * design_speed_kmh**2) / axle_load,
    ),
    (
        "train-mass",
        "wagon_resistance",
        "did not square the speed",
        lambda design_speed_kmh, axle_load: 7 + (30 + design_speed_kmh + 0.025 * design_speed_kmh) / axle_load,
    ),
    (
        "train-mass",
        "wagon_resistance",
        "keyed 0.25 for 0.025",
        lambda design_speed_kmh, axle_load: 7 + (30 + design_speed_kmh + 0.25 * design_speed_kmh**2) / axle_load,
    ),
    ("train-mass", "curve_gradient", "divided the radius by 700", lambda curve_radius_m: curve_radius_m / 700),
    (
        "train-mass",
        "design_gradient",
        "subtracted the curve",
        lambda gradient_permille, curve_gradient: gradient_permille - curve_gradient,
    ),
    (
        "train-mass",
        "consist_mass",
        "keyed the denominator without brackets",
        lambda design_force_n, mass_t, loco_resistance, design_gradient, wagon_resistance: (
            (design_force_n - mass_t * (loco_resistance + 10 * design_gradient)) / wagon_resistance
            + 10 * design_gradient
        ),
    ),
    (
        "train-mass",
        "consist_mass",
        "added the locomotive's resistance",
        lambda design_force_n, mass_t, loco_resistance, design_gradient, wagon_resistance: (
            (design_force_n + mass_t * (loco_resistance + 10 * design_gradient))
            / (wagon_resistance + 10 * design_gradient)
        ),
    ),
    (
        "train-mass",
        "consist_mass",
        "changed over the two resistances",
        lambda design_force_n, mass_t, wagon_resistance, design_gradient, loco_resistance: (
            (design_force_n - mass_t * (wagon_resistance + 10 * design_gradient))
            / (loco_resistance + 10 * design_gradient)
        ),
    ),
    (
        "train-mass",
        "consist_mass",
        "multiplied only w′ by the mass",
        lambda design_force_n, mass_t, loco_resistance, design_gradient, wagon_resistance: (
            (design_force_n - mass_t * loco_resistance + 10 * design_gradient)
            / (wagon_resistance + 10 * design_gradient)
        ),
    ),
    (
        "train-mass",
        "consist_mass",
        "left the gradient out of the denominator",
        lambda design_force_n, mass_t, loco_resistance, design_gradient, wagon_resistance: (
            (design_force_n - mass_t * (loco_resistance + 10 * design_gradient)) / wagon_resistance
        ),
    ),
    (
        "train-mass",
        "consist_mass",
        "used w′ above and below",
        lambda design_force_n, mass_t, loco_resistance, design_gradient: (
            (design_force_n - mass_t * (loco_resistance + 10 * design_gradient))
            / (loco_resistance + 10 * design_gradient)
        ),
    ),
    (
        "train-mass",
        "consist_mass",
        "changed over two digits in copying",
        lambda design_force_n, mass_t, loco_resistance, design_gradient, wagon_resistance: _swapped(
            (design_force_n - mass_t * (loco_resistance + 10 * design_gradient))
            / (wagon_resistance + 10 * design_gradient),
            0,
            1,
        ),
    ),
    (
        "train-mass",
        "wagon_count",
        "divided by the axle load",
        lambda consist_mass, axle_load: floor(consist_mass / axle_load),
    ),
    (
        "train-mass",
        "wagon_count",
        "counted the locomotive's mass in",
        lambda consist_mass, mass_t, gross_t: floor((consist_mass + mass_t) / gross_t),
    ),
    (
        "starting",
        "consist_mass",
        "added the locomotive",
        lambda wagon_count, gross_t, mass_t: wagon_count * gross_t + mass_t,
    ),
    (
        "starting",
        "consist_mass",
        "multiplied by the axles as well",
        lambda wagon_count, gross_t, wagon_axles: wagon_count * gross_t * wagon_axles,
    ),
    (
        "starting",
        "axle_load",
        "divided the locomotive by a wagon's axles",
        lambda mass_t, wagon_axles: mass_t / wagon_axles,
    ),
    ("starting", "starting_resistance", "keyed it without brackets", lambda axle_load: 280 / axle_load + 7),
    ("starting", "starting_resistance", "forgot the 7", lambda axle_load: 280 / axle_load),
    ("starting", "starting_resistance", "subtracted the 7", lambda axle_load: 280 / (axle_load - 7)),
    ("starting", "starting_resistance", "put in the wagon's whole mass", lambda gross_t: 280 / (gross_t + 7)),
    (
        "starting",
        "max_mass",
        "added the locomotive",
        lambda starting_force_n, starting_resistance, gradient_permille, mass_t: (
            starting_force_n / (starting_resistance + 10 * gradient_permille) + mass_t
        ),
    ),
    (
        "starting",
        "max_mass",
        "keyed the denominator without brackets",
        lambda starting_force_n, starting_resistance, gradient_permille, mass_t: (
            starting_force_n / starting_resistance + 10 * gradient_permille - mass_t
        ),
    ),
    (
        "starting",
        "max_mass",
        "subtracted the consist for the locomotive",
        lambda starting_force_n, starting_resistance, gradient_permille, consist_mass: (
            starting_force_n / (starting_resistance + 10 * gradient_permille) - consist_mass
        ),
    ),
    (
        "starting",
        "max_mass",
        "multiplied the whole bracket by ten",
        lambda starting_force_n, starting_resistance, gradient_permille, mass_t: (
            starting_force_n / ((starting_resistance + gradient_permille) * 10) - mass_t
        ),
    ),
    (
        "train-length",
        "wagons_4axle",
        "forgot the share",
        lambda consist_mass_t, gross_4axle_t: ceil(consist_mass_t / gross_4axle_t),
    ),
    (
        "train-length",
        "wagons_4axle",
        "took the other share",
        lambda share_8axle_pct, consist_mass_t, gross_4axle_t: ceil(
            share_8axle_pct * consist_mass_t / (100 * gross_4axle_t)
        ),
    ),
    (
        "train-length",
        "wagons_8axle",
        "took the four-axle wagon's mass",
        lambda share_8axle_pct, consist_mass_t, gross_4axle_t: ceil(
            share_8axle_pct * consist_mass_t / (100 * gross_4axle_t)
        ),
    ),
    (
        "train-length",
        "wagons_8axle",
        "left the share in per cent",
        lambda share_8axle_pct, consist_mass_t, gross_8axle_t: ceil(share_8axle_pct * consist_mass_t / gross_8axle_t),
    ),
    (
        "train-length",
        "consist_length",
        "changed over the two lengths",
        lambda length_8axle_m, wagons_4axle, length_4axle_m, wagons_8axle: (
            length_8axle_m * wagons_4axle + length_4axle_m * wagons_8axle
        ),
    ),
    (
        "train-length",
        "consist_length",
        "forgot the eight-axle wagons",
        lambda length_4axle_m, wagons_4axle: length_4axle_m * wagons_4axle,
    ),
    (
        "train-length",
        "consist_length",
        "took one length for all",
        lambda length_4axle_m, wagons_4axle, wagons_8axle: length_4axle_m * (wagons_4axle + wagons_8axle),
    ),
    (
        "train-length",
        "consist_length",
        "keyed it left to right on a plain calculator",
        lambda length_4axle_m, wagons_4axle, length_8axle_m, wagons_8axle: (
            (length_4axle_m * wagons_4axle + length_8axle_m) * wagons_8axle
        ),
    ),
    (
        "train-length",
        "train_length",
        "subtracted the margin",
        lambda length_m, consist_length: length_m + consist_length - 10,
    ),
    (
        "train-length",
        "train_length",
        "counted the locomotive twice",
        lambda length_m, consist_length: 2 * length_m + consist_length + 10,
    ),
    ("straightening", "elements.length", "missed the group's last element", lambda lengths: sum(lengths[:-1])),
    (
        "straightening",
        "elements.gradient",
        "did not divide by the length",
        lambda gradients, lengths: _dot(gradients, lengths),
    ),
    (
        "straightening",
        "elements.gradient",
        "divided by the number of elements",
        lambda gradients, lengths: _dot(gradients, lengths) / len(lengths),
    ),
    ("straightening", "elements.gradient", "added the gradients up", lambda gradients: sum(gradients)),
    (
        "straightening",
        "elements.curve_gradient",
        "turned the curve's fraction over",
        lambda length, curve_lengths, curve_radii: (
            700 / length * sum((r / s for s, r in zip(curve_lengths, curve_radii, strict=True)))
        ),
    ),
    (
        "straightening",
        "elements.curve_gradient",
        "forgot the curve's length",
        lambda length, curve_radii: 700 / length * sum(1 / r for r in curve_radii),
    ),
    (
        "straightening",
        "elements.reduced_gradient",
        "lost the descent's minus",
        lambda gradient, curve_gradient: abs(gradient) + curve_gradient,
    ),
    ("rigging", "piston_area", "divided by 2", lambda cylinder_diameter_mm: pi * cylinder_diameter_mm**2 / 2),
    ("rigging", "piston_area", "forgot π", lambda cylinder_diameter_mm: cylinder_diameter_mm**2 / 4),
    (
        "rigging",
        "piston_area",
        "squared π with the diameter",
        lambda cylinder_diameter_mm: (pi * cylinder_diameter_mm) ** 2 / 4,
    ),
    (
        "rigging",
        "piston_area",
        "halved the diameter and still divided by 4",
        lambda cylinder_diameter_mm: pi * (cylinder_diameter_mm / 2) ** 2 / 4,
    ),
    (
        "rigging",
        "rod_force",
        "dropped the spring's brackets",
        lambda pressure_mpa, piston_area, spring_preload_n, stroke_mm, spring_rate_n_per_mm: (
            pressure_mpa * piston_area * 0.98 - spring_preload_n + stroke_mm * spring_rate_n_per_mm
        ),
    ),
    (
        "rigging",
        "rod_force",
        "added the spring",
        lambda pressure_mpa, piston_area, spring_preload_n, stroke_mm, spring_rate_n_per_mm: (
            pressure_mpa * piston_area * 0.98 + spring_preload_n + stroke_mm * spring_rate_n_per_mm
        ),
    ),
    (
        "rigging",
        "rod_force",
        "forgot the preload",
        lambda pressure_mpa, piston_area, stroke_mm, spring_rate_n_per_mm: (
            pressure_mpa * piston_area * 0.98 - stroke_mm * spring_rate_n_per_mm
        ),
    ),
    (
        "rigging",
        "rod_force",
        "took the rigging's efficiency for the cylinder's",
        lambda pressure_mpa, piston_area, efficiency, spring_preload_n, stroke_mm, spring_rate_n_per_mm: (
            pressure_mpa * piston_area * efficiency - (spring_preload_n + stroke_mm * spring_rate_n_per_mm)
        ),
    ),
    (
        "rigging",
        "rod_force",
        "applied the efficiency last",
        lambda pressure_mpa, piston_area, spring_preload_n, stroke_mm, spring_rate_n_per_mm: (
            (pressure_mpa * piston_area - (spring_preload_n + stroke_mm * spring_rate_n_per_mm)) * 0.98
        ),
    ),
    (
        "rigging",
        "shoe_force",
        "had the calculator in radians",
        lambda rod_force, arms: rod_force * _levers(arms) * cos(30),
    ),
    ("rigging", "shoe_force", "divided by the cosine", lambda rod_force, arms: rod_force * _levers(arms) / cos(pi / 6)),
    (
        "rigging",
        "gear_ratio",
        "turned the fraction over",
        lambda rod_force, shoe_count, shoe_force: rod_force / (shoe_count * shoe_force),
    ),
    (
        "rigging",
        "gear_ratio",
        "multiplied by the riggings for the shoes",
        lambda rigging_count, shoe_force, rod_force: rigging_count * shoe_force / rod_force,
    ),
    (
        "rigging",
        "total_force",
        "divided by the efficiency",
        lambda rod_force, gear_ratio, efficiency, rigging_count: rod_force * gear_ratio / efficiency * rigging_count,
    ),
    (
        "rigging",
        "total_force",
        "multiplied by the shoes again",
        lambda rod_force, gear_ratio, efficiency, rigging_count, shoe_count: (
            rod_force * gear_ratio * efficiency * rigging_count * shoe_count
        ),
    ),
    (
        "rigging",
        "total_force",
        "started from the shoe's force",
        lambda shoe_force, gear_ratio, efficiency, rigging_count: shoe_force * gear_ratio * efficiency * rigging_count,
    ),
    (
        "rigging",
        "force_coefficient",
        "keyed the denominator without brackets",
        lambda total_force, mass_t: total_force / 1000 * mass_t * 9.81,
    ),
    (
        "rigging",
        "force_coefficient",
        "turned the fraction over",
        lambda mass_t, total_force: 1000 * mass_t * 9.81 / total_force,
    ),
    ("vu45", "required_force", "multiplied the axles for the weight", lambda axles: ceil(33 * axles / 100)),
    (
        "vu45",
        "required_force",
        "changed over two digits in copying",
        lambda train_weight_t: _swapped(ceil(33 * train_weight_t / 100), 0, 1),
    ),
    ("vu45", "axle_rows.force", "added for multiplying", lambda rate, axles: rate + axles),
    (
        "vu45",
        "force_per_100t",
        "turned the fraction over",
        lambda train_weight_t, actual_force: floor(100 * train_weight_t / actual_force),
    ),
    ("vu45", "force_per_100t", "divided by the axles", lambda actual_force, axles: floor(100 * actual_force / axles)),
    ("vu45", "hand_brake_norm", "added the 2", lambda gradient_permille: max((gradient_permille + 2) / 10, 0.4)),
    ("vu45", "hand_brake_norm", "keyed it without brackets", lambda gradient_permille: gradient_permille - 2 / 10),
    (
        "vu45",
        "hand_brake_axles",
        "did not divide by 100",
        lambda hand_brake_norm, train_weight_t: ceil(hand_brake_norm * train_weight_t),
    ),
    (
        "vu45",
        "hand_brake_axles",
        "divided by the norm",
        lambda train_weight_t, hand_brake_norm: ceil(train_weight_t / 100 / hand_brake_norm),
    ),
    ("nomograms", "p1_force", "forgot the odd wagon", lambda wagon_count: (wagon_count - 1) * 4 * 9),
    ("nomograms", "p1_force", "changed over the two forces", lambda wagon_count: (wagon_count - 1) * 4 * 6 + 4 * 9),
    ("nomograms", "p1_force", "gave the odd wagon one axle", lambda wagon_count: (wagon_count - 1) * 4 * 9 + 6),
    ("nomograms", "p1_mass", "set the proportion the wrong way", lambda wagon_count: 1635 * 23 / wagon_count),
    ("nomograms", "p1_ratio", "divided by the mass of 23 wagons", lambda force: force / 1635),
    (
        "nomograms",
        "p2_correction",
        "did not square the time",
        lambda descent_permille, braking_time_s: (descent_permille - 8.1) * 9.81 * braking_time_s / 2000,
    ),
    (
        "nomograms",
        "p2_correction",
        "forgot g",
        lambda descent_permille, braking_time_s: (descent_permille - 8.1) * braking_time_s**2 / 2000,
    ),
    (
        "nomograms",
        "p2_correction",
        "divided by 1000",
        lambda descent_permille, braking_time_s: (descent_permille - 8.1) * 9.81 * braking_time_s**2 / 1000,
    ),
    (
        "nomograms",
        "p2_correction",
        "added the gradients",
        lambda descent_permille, braking_time_s: (descent_permille + 8.1) * 9.81 * braking_time_s**2 / 2000,
    ),
    (
        "nomograms",
        "p3_ratio",
        "divided by the factor",
        lambda brake_ratio, axles: brake_ratio / (0.85 if axles > 300 else 0.9 if axles > 200 else 1),
    ),
    ("nomograms", "p4_distance", "gave the difference alone", lambda descent, level: descent - level),
    ("nomograms", "p4_distance", "dropped the brackets", lambda level, descent: level - descent - level),
    ("nomograms", "p6_delay", "multiplied by 3.6", lambda speed_kmh: speed_kmh * 12 * 3.6),
    ("nomograms", "p6_delay", "divided by 60", lambda speed_kmh: speed_kmh * 12 / 60),
    ("nomograms", "p6_distance", "subtracted the delay", lambda emergency, delay: emergency - delay),
    (
        "nomograms",
        "p8_friction",
        "forgot the 5",
        lambda speed_to_kmh: 0.27 * (speed_to_kmh + 100) / (speed_to_kmh + 100),
    ),
    (
        "nomograms",
        "p8_friction",
        "keyed the denominator without brackets",
        lambda speed_to_kmh: 0.27 * (speed_to_kmh + 100) / 5 * speed_to_kmh + 100,
    ),
    (
        "nomograms",
        "p9_friction",
        "forgot the 0.27",
        lambda speed_to_kmh: (speed_to_kmh + 100) / (5 * speed_to_kmh + 100),
    ),
    (
        "nomograms",
        "p8_time",
        "forgot the 7",
        lambda descent_permille, brake_ratio, friction: 10 * descent_permille / (1000 * 0.5 * brake_ratio * friction),
    ),
    (
        "nomograms",
        "p8_time",
        "forgot the 10",
        lambda descent_permille, brake_ratio, friction: 7 + descent_permille / (1000 * 0.5 * brake_ratio * friction),
    ),
    (
        "nomograms",
        "p9_time",
        "kept the share of the problem before",
        lambda descent_permille, brake_ratio, friction: (
            7 + 10 * descent_permille / (1000 * 0.5 * brake_ratio * friction)
        ),
    ),
    (
        "nomograms",
        "p9_time",
        "put the 7 over the bar",
        lambda descent_permille, brake_ratio, friction: (
            (7 + 10 * descent_permille) / (1000 * 0.7 * brake_ratio * friction)
        ),
    ),
    ("nomograms", "p8_preparation", "took 7 s for the time", lambda speed_to_kmh: speed_to_kmh * 7 / 3.6),
    (
        "nomograms",
        "p8_distance",
        "subtracted the preparation",
        lambda stop_from, stop_to, preparation: stop_from - stop_to - preparation,
    ),
    (
        "nomograms",
        "p9_distance",
        "added all three",
        lambda stop_from, stop_to, preparation: stop_from + stop_to + preparation,
    ),
    (
        "nomograms",
        "p10_distance",
        "forgot to add the 900 back",
        lambda shoes, braking_distance_m: (0.6 if shoes == "cast_iron" else 0.4) * (braking_distance_m - 900),
    ),
    (
        "nomograms",
        "p10_distance",
        "did not take 900 off in the brackets",
        lambda shoes, braking_distance_m: 900 + (0.6 if shoes == "cast_iron" else 0.4) * braking_distance_m,
    ),
    (
        "brake-failure",
        "shoe_forces.force",
        "forgot the rigging's efficiency",
        lambda gear_ratio, cylinder_efficiency, shoes_per_cylinder, piston_area_m2, pressure_mpa: (
            1000 * gear_ratio * cylinder_efficiency / shoes_per_cylinder * piston_area_m2 * max(pressure_mpa - 0.04, 0)
        ),
    ),
    (
        "brake-failure",
        "shoe_forces.force",
        "added the spring's pressure",
        lambda gear_ratio, rigging_efficiency, cylinder_efficiency, shoes_per_cylinder, piston_area_m2, pressure_mpa: (
            1000
            * gear_ratio
            * rigging_efficiency
            * cylinder_efficiency
            / shoes_per_cylinder
            * piston_area_m2
            * (pressure_mpa + 0.04)
        ),
    ),
    (
        "brake-failure",
        "total_force",
        "missed the first cylinder",
        lambda shoes_per_cylinder, shoe_forces__force: shoes_per_cylinder * sum(shoe_forces__force[1:]),
    ),
    (
        "brake-failure",
        "total_force",
        "multiplied by the axles",
        lambda axles, shoe_forces__force: axles * sum(shoe_forces__force),
    ),
    (
        "brake-failure",
        "brake_ratio",
        "multiplied the weight by g again",
        lambda total_force, weight_kn: total_force / (weight_kn * 9.81),
    ),
    (
        "brake-failure",
        "brake_ratio",
        "turned the fraction over",
        lambda weight_kn, total_force: weight_kn / total_force,
    ),
    (
        "brake-failure",
        "mean_force",
        "divided the total of all the shoes",
        lambda total_force, shoe_forces__force: total_force / (9.81 * sum(force > 0 for force in shoe_forces__force)),
    ),
    (
        "brake-failure",
        "intervals.friction",
        "forgot the 0.6",
        lambda mean_force, mean_kmh: (
            (16 * mean_force + 100) / (80 * mean_force + 100) * (mean_kmh + 100) / (5 * mean_kmh + 100)
        ),
    ),
    (
        "brake-failure",
        "intervals.friction",
        "changed over 16 and 80",
        lambda mean_force, mean_kmh: (
            0.6 * (80 * mean_force + 100) / (16 * mean_force + 100) * (mean_kmh + 100) / (5 * mean_kmh + 100)
        ),
    ),
    (
        "brake-failure",
        "intervals.friction",
        "took the interval's last speed",
        lambda mean_force, to_kmh: (
            0.6 * (16 * mean_force + 100) / (80 * mean_force + 100) * (to_kmh + 100) / (5 * to_kmh + 100)
        ),
    ),
    (
        "brake-failure",
        "intervals.resistance",
        "lost a zero in 0.00035",
        lambda mean_kmh: 2.4 + 0.011 * mean_kmh + 0.0035 * mean_kmh**2,
    ),
    (
        "brake-failure",
        "intervals.resistance",
        "took the interval's first speed",
        lambda from_kmh: 2.4 + 0.011 * from_kmh + 0.00035 * from_kmh**2,
    ),
    (
        "brake-failure",
        "intervals.distance",
        "squared the difference",
        lambda from_kmh, to_kmh, brake_ratio, friction, resistance, descent_permille: (
            500 * (from_kmh - to_kmh) ** 2 / (112 * (1000 * brake_ratio * friction + resistance - descent_permille))
        ),
    ),
    (
        "brake-failure",
        "intervals.distance",
        "did not square the speeds",
        lambda from_kmh, to_kmh, brake_ratio, friction, resistance, descent_permille: (
            500 * (from_kmh - to_kmh) / (112 * (1000 * brake_ratio * friction + resistance - descent_permille))
        ),
    ),
    (
        "brake-failure",
        "intervals.distance",
        "forgot the gradient",
        lambda from_kmh, to_kmh, brake_ratio, friction, resistance: (
            500 * (from_kmh**2 - to_kmh**2) / (112 * (1000 * brake_ratio * friction + resistance))
        ),
    ),
    (
        "brake-failure",
        "intervals.distance",
        "forgot the resistance",
        lambda from_kmh, to_kmh, brake_ratio, friction, descent_permille: (
            500 * (from_kmh**2 - to_kmh**2) / (112 * (1000 * brake_ratio * friction - descent_permille))
        ),
    ),
    (
        "brake-failure",
        "preparation_time",
        "took the first interval's friction",
        lambda descent_permille, brake_ratio, intervals__friction: (
            7 + 10 * descent_permille / (1000 * brake_ratio * intervals__friction[0])
        ),
    ),
    (
        "brake-failure",
        "preparation_distance",
        "keyed 0.287",
        lambda speed_kmh, preparation_time: 0.287 * speed_kmh * preparation_time,
    ),
    (
        "brake-failure",
        "preparation_distance",
        "divided by 0.278",
        lambda speed_kmh, preparation_time: speed_kmh * preparation_time / 0.278,
    ),
    (
        "brake-failure",
        "braking_distance",
        "missed the last interval",
        lambda preparation_distance, intervals__distance: preparation_distance + sum(intervals__distance[:-1]),
    ),
    (
        "brake-failure",
        "braking_distance",
        "added the time for the distance",
        lambda preparation_time, intervals__distance: preparation_time + sum(intervals__distance),
    ),
    (
        "passenger-run",
        "gross_mass",
        "took one wagon of each kind",
        lambda wagons: sum(row["tare_t"] + 0.1 * row["passengers"] + row["payload_t"] for row in wagons),
    ),
    (
        "passenger-run",
        "axle_load",
        "counted the locomotive's mass in",
        lambda consist_mass, mass_t_1, wagons: (consist_mass + mass_t_1) / _over(wagons, "count", "axles"),
    ),
    (
        "passenger-run",
        "shoe_force_1",
        "gave the locomotive one axle",
        lambda wagons, shoe_force_per_axle_tf: (
            _over(wagons, "count", "axles", "shoe_force_per_axle_tf") + shoe_force_per_axle_tf
        ),
    ),
    (
        "passenger-run",
        "brake_ratio_1",
        "keyed it without brackets",
        lambda shoe_force, mass_t, consist_mass: shoe_force / mass_t + consist_mass,
    ),
    (
        "passenger-run",
        "brake_ratio_2",
        "kept the first locomotive's mass",
        lambda shoe_force, mass_t_1, consist_mass: shoe_force / (mass_t_1 + consist_mass),
    ),
    (
        "passenger-run",
        "forces_1.loco_resistance",
        "lost a zero in 0.0003",
        lambda speed_kmh: 1.9 + 0.01 * speed_kmh + 0.003 * speed_kmh**2,
    ),
    (
        "passenger-run",
        "forces_1.wagon_resistance",
        "divided only the last term",
        lambda speed_kmh, axle_load: 0.7 + 8 + 0.16 * speed_kmh + 0.0023 * speed_kmh**2 / axle_load,
    ),
    (
        "passenger-run",
        "forces_1.wagon_resistance",
        "did not square the speed",
        lambda speed_kmh, axle_load: 0.7 + (8 + 0.16 * speed_kmh + 0.0023 * speed_kmh) / axle_load,
    ),
    (
        "passenger-run",
        "forces_2.idle_resistance",
        "keyed 0.11 for 0.011",
        lambda speed_kmh: 2.4 + 0.11 * speed_kmh + 0.00035 * speed_kmh**2,
    ),
    (
        "passenger-run",
        "forces_1.brake_force",
        "forgot the brake ratio",
        lambda speed_kmh: 1000 * 0.27 * (speed_kmh + 100) / (5 * speed_kmh + 100),
    ),
    (
        "passenger-run",
        "forces_2.brake_force",
        "kept the first locomotive's ratio",
        lambda brake_ratio_1, speed_kmh: 1000 * brake_ratio_1 * 0.27 * (speed_kmh + 100) / (5 * speed_kmh + 100),
    ),
    (
        "passenger-run",
        "forces_1.traction",
        "divided by the consist alone",
        lambda force_n, mass_t, loco_resistance, consist_mass, wagon_resistance: (
            (force_n / 9.81 - mass_t * loco_resistance - consist_mass * wagon_resistance) / consist_mass
        ),
    ),
    (
        "passenger-run",
        "forces_1.traction",
        "added the wagons' resistance",
        lambda force_n, mass_t, loco_resistance, consist_mass, wagon_resistance: (
            (force_n / 9.81 - mass_t * loco_resistance + consist_mass * wagon_resistance) / (mass_t + consist_mass)
        ),
    ),
    (
        "passenger-run",
        "forces_2.traction",
        "took g as 10",
        lambda force_n, mass_t, loco_resistance, consist_mass, wagon_resistance: (
            (force_n / 10 - mass_t * loco_resistance - consist_mass * wagon_resistance) / (mass_t + consist_mass)
        ),
    ),
    (
        "passenger-run",
        "forces_1.coasting",
        "took the plain mean",
        lambda idle_resistance, wagon_resistance: (idle_resistance + wagon_resistance) / 2,
    ),
    (
        "passenger-run",
        "forces_1.coasting",
        "changed over the masses",
        lambda consist_mass, idle_resistance, mass_t, wagon_resistance: (
            (consist_mass * idle_resistance + mass_t * wagon_resistance) / (mass_t + consist_mass)
        ),
    ),
    (
        "passenger-run",
        "forces_1.service",
        "halved the whole sum",
        lambda coasting, brake_force: 0.5 * (coasting + brake_force),
    ),
    (
        "passenger-run",
        "forces_1.emergency",
        "subtracted the resistance",
        lambda brake_force, coasting: brake_force - coasting,
    ),
    (
        "passenger-run",
        "technical_speed_1",
        "turned the fraction over",
        lambda running_time, line_length_km: 60 * running_time / line_length_km,
    ),
    ("passenger-run", "traction_energy_1", "took 3000 V", lambda charge_a_min: 3000 * charge_a_min / 60000),
    ("passenger-run", "traction_energy_2", "divided by 3600", lambda charge_a_min: 25000 * charge_a_min / 3600000),
    (
        "passenger-run",
        "total_energy_2",
        "used the timetable's time",
        lambda traction_energy, own_needs_kwh_min, schedule_time: traction_energy + own_needs_kwh_min * schedule_time,
    ),
    (
        "passenger-run",
        "specific_energy_1",
        "forgot the line's length",
        lambda total_energy, wagons: 10000.0 * total_energy / _over(wagons, "count", "passengers"),
    ),
    (
        "passenger-run",
        "saving",
        "subtracted the other way round",
        lambda specific_energy_2, specific_energy_1: (specific_energy_2 - specific_energy_1) / specific_energy_1 * 100,
    ),
    (
        "passenger-run",
        "saving",
        "gave the difference alone",
        lambda specific_energy_1, specific_energy_2: specific_energy_1 - specific_energy_2,
    ),
    ("depot-trend", "sum_y", "changed over two digits in copying", lambda series: _swapped(_over(series, "y"), 1, 1)),
    ("depot-trend", "sum_t2y", "squared the product", lambda series: _over(series, "t", "t", "y", "y")),
    ("depot-trend", "sum_t2y", "doubled t for its square", lambda series: 2 * _over(series, "t", "y")),
    ("depot-trend", "linear_b", "changed over the two sums", lambda sum_y, sum_ty: (6 * sum_y - 21 * sum_ty) / 105),
    ("depot-trend", "linear_b", "forgot the 6 above", lambda sum_ty, sum_y: (sum_ty - 21 * sum_y) / 105),
    (
        "depot-trend",
        "linear_b",
        "did not square the 21",
        lambda sum_ty, sum_y: (6 * sum_ty - 21 * sum_y) / (6 * 91 - 21),
    ),
    ("depot-trend", "linear_a", "keyed it without brackets", lambda sum_y, linear_b: sum_y - 21 * linear_b / 6),
    ("depot-trend", "linear_a", "did not divide by 6", lambda sum_y, linear_b: sum_y - 21 * linear_b),
    (
        "depot-trend",
        "parabola_c",
        "subtracted the last term too",
        lambda sum_t2y, sum_ty, sum_y: (3 * sum_t2y - 21 * sum_ty - 28 * sum_y) / 112,
    ),
    (
        "depot-trend",
        "parabola_b",
        "forgot the 7",
        lambda sum_ty, sum_y, parabola_c: (6 * sum_ty - 21 * sum_y) / 105 - parabola_c,
    ),
    (
        "depot-trend",
        "parabola_a",
        "used the straight line's slope",
        lambda sum_y, linear_b, parabola_c: (sum_y - 21 * linear_b - 91 * parabola_c) / 6,
    ),
    (
        "depot-trend",
        "parabola_a",
        "lost the sign of c",
        lambda sum_y, parabola_b, parabola_c: (sum_y - 21 * parabola_b + 91 * parabola_c) / 6,
    ),
    ("depot-trend", "logarithms.z", "turned the ratio over", lambda first, y: log(first / y)),
    ("depot-trend", "logarithms.z", "divided the logarithms", lambda y, first: log(y) / log(first)),
    ("depot-trend", "sum_z", "added them without their signs", lambda logarithms__z: sum(map(abs, logarithms__z))),
    ("depot-trend", "exponential_k", "added in the numerator", lambda sum_tz, sum_z: (6 * sum_tz + 21 * sum_z) / 105),
    (
        "depot-trend",
        "exponential_y0",
        "raised 10 for e",
        lambda series, sum_z, exponential_k: series[0]["y"] * 10 ** ((sum_z - 21 * exponential_k) / 6),
    ),
    (
        "depot-trend",
        "fitted.linear",
        "multiplied the whole sum by t",
        lambda linear_a, linear_b, t: (linear_a + linear_b) * t,
    ),
    (
        "depot-trend",
        "fitted.parabola",
        "did not square t",
        lambda parabola_a, parabola_b, t, parabola_c: parabola_a + parabola_b * t + parabola_c * t,
    ),
    (
        "depot-trend",
        "fitted.parabola",
        "used the straight line's intercept",
        lambda linear_a, parabola_b, t, parabola_c: linear_a + parabola_b * t + parabola_c * t**2,
    ),
    (
        "depot-trend",
        "fitted.exponential",
        "multiplied by t outside the power",
        lambda exponential_y0, exponential_k, t: exponential_y0 * exp(exponential_k) * t,
    ),
    (
        "depot-trend",
        "parabola_forecast",
        "took 14 for 7²",
        lambda parabola_a, parabola_b, parabola_c: parabola_a + parabola_b * 7 + parabola_c * 14,
    ),
    (
        "depot-trend",
        "linear_forecast",
        "put in the year for its number",
        lambda linear_a, linear_b: linear_a + linear_b * 2021,
    ),
    ("hump-yard", "push_time", "keyed 0.6 for 0.06", lambda wagons: 0.6 * wagons),
    (
        "hump-yard",
        "half_run_time",
        "changed over the two norms",
        lambda half_run_b, half_run_a, wagons: half_run_b + half_run_a * wagons,
    ),
    (
        "hump-yard",
        "period_time",
        "took the slower way each time",
        lambda operations: sum(max(row["push"], row["pull"]) for row in operations),
    ),
    (
        "hump-yard",
        "reduced_gravity",
        "multiplied by the bracket",
        lambda standing_axles, standing_mass_t: 9.81 * (1 + 0.42 * standing_axles / standing_mass_t),
    ),
    (
        "hump-yard",
        "reduced_gravity",
        "took the cut's mass",
        lambda standing_axles, cut_mass_t: 9.81 / (1 + 0.42 * standing_axles / cut_mass_t),
    ),
    (
        "hump-yard",
        "reduced_gravity",
        "keyed it without brackets",
        lambda standing_axles, standing_mass_t: 9.81 / 1 + 0.42 * standing_axles / standing_mass_t,
    ),
    (
        "hump-yard",
        "collision_speed",
        "did not square the speed",
        lambda cut_mass_t, cut_speed_ms, standing_mass_t, start_work, reduced_gravity: sqrt(
            (cut_mass_t * cut_speed_ms - 0.004 * standing_mass_t * start_work * reduced_gravity)
            / (2 * (cut_mass_t + standing_mass_t))
        ),
    ),
    (
        "hump-yard",
        "collision_speed",
        "doubled only the first mass",
        lambda cut_mass_t, cut_speed_ms, standing_mass_t, start_work, reduced_gravity: sqrt(
            (cut_mass_t * cut_speed_ms**2 - 0.004 * standing_mass_t * start_work * reduced_gravity)
            / (2 * cut_mass_t + standing_mass_t)
        ),
    ),
    (
        "hump-yard",
        "collision_speed",
        "took the root of the numerator alone",
        lambda cut_mass_t, cut_speed_ms, standing_mass_t, start_work, reduced_gravity: (
            sqrt(cut_mass_t * cut_speed_ms**2 - 0.004 * standing_mass_t * start_work * reduced_gravity)
            / (2 * (cut_mass_t + standing_mass_t))
        ),
    ),
    (
        "hump-yard",
        "starting_speed",
        "forgot the root",
        lambda group_mass_t, start_work, reduced_gravity, cut_mass_t: (
            0.004 * group_mass_t * start_work * reduced_gravity / cut_mass_t
        ),
    ),
    (
        "hump-yard",
        "starting_speed",
        "keyed 0.04 for 0.004",
        lambda group_mass_t, start_work, reduced_gravity, cut_mass_t: sqrt(
            0.04 * group_mass_t * start_work * reduced_gravity / cut_mass_t
        ),
    ),
    ("hump-yard", "saving", "gave the difference in minutes", lambda worst_time, best_time: worst_time - best_time),
    ("hump-yard", "rank_mean", "forgot the 1", lambda gaps: len(gaps) * 2 * len(gaps) / 2),
    ("hump-yard", "rank_mean", "did not halve it", lambda gaps: len(gaps) * (2 * len(gaps) + 1)),
    ("hump-yard", "rank_deviation", "divided by 2 for 12", lambda gaps: sqrt(len(gaps) ** 2 * (2 * len(gaps) + 1) / 2)),
    (
        "hump-yard",
        "rank_z",
        "subtracted the other way round",
        lambda rank_mean, rank_sum, rank_deviation: (rank_mean - rank_sum) / rank_deviation,
    ),
    (
        "hump-yard",
        "rank_z",
        "divided by the variance",
        lambda rank_sum, rank_mean, rank_deviation: (rank_sum - rank_mean) / rank_deviation**2,
    ),
    (
        "hump-yard",
        "rank_z",
        "keyed it without brackets",
        lambda rank_sum, rank_mean, rank_deviation: rank_sum - rank_mean / rank_deviation,
    ),
]
