import * as v from "valibot";
import { defineFeature, option } from "../../src/authoring.js";

const RADIANS_PER_DEGREE = Math.PI / 180;

const coordinates: v.GenericSchema<readonly [number, number]> = v.strictTuple([
  v.pipe(v.number(), v.minValue(-90), v.maxValue(90)),
  v.pipe(v.number(), v.finite()),
]);

/**
 * The great-circle distance from `origin`: `2 radius asin(√a)`, where
 * `a = sin²(Δlatitude / 2) + cos(latitude) cos(origin's latitude) sin²(Δlongitude / 2)`. `columns` are the latitude
 * and then the longitude, in degrees.
 *
 * Warm-up: none.
 *
 * Missing values: NaN where either coordinate is missing.
 *
 * @example
 * const distance = new HaversineDistance({ columns: ["lat", "lon"], origin: [0, 0], radius: 2 });
 * distance.update({ lat: 90, lon: 0 }); // => { haversine: Math.PI }
 */
export class HaversineDistance extends defineFeature({
  type: "HaversineDistance",
  stage: "interact",
  summary: "The distance over a sphere from a fixed place.",
  options: {
    origin: option.custom(
      "The place to measure from.",
      "[latitude, longitude] in degrees, the latitude from -90 to 90",
      coordinates,
    ),
    radius: option.number(
      "The sphere's radius, in the unit of the output. The default is the Earth's in km.",
      {
        above: 0,
        default: 6371.0088,
      },
    ),
  },
  reads: "together",
  columnCount: { min: 2, max: 2 },
  name: () => "haversine",
  infallible: true,
  run(
    { length, inputs: [latitudes, longitudes], outputs: [output] },
    _state,
    { options: { origin, radius } },
  ) {
    const originLatitude = origin[0];
    const originLongitude = origin[1];
    const originCosine = Math.cos(originLatitude * RADIANS_PER_DEGREE);
    for (let row = 0; row < length; row++) {
      const northward = Math.sin(((latitudes[row] - originLatitude) * RADIANS_PER_DEGREE) / 2);
      const eastward = Math.sin(((longitudes[row] - originLongitude) * RADIANS_PER_DEGREE) / 2);
      const cosines = Math.cos(latitudes[row] * RADIANS_PER_DEGREE) * originCosine;
      const haversine = northward * northward + cosines * eastward * eastward;
      output[row] = 2 * radius * Math.asin(Math.sqrt(Math.max(0, Math.min(1, haversine))));
    }
  },
}) {}
