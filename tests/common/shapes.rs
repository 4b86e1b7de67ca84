//! Seeded point clouds with long bars, with many ties, and with many bars alive at once.

#![allow(dead_code)]

use std::f64::consts::TAU;

use fastrand::Rng;

pub type Cloud = Vec<Vec<f64>>;

pub fn csv(cloud: &Cloud) -> String {
    cloud.iter().map(|point| point.iter().map(f64::to_string).collect::<Vec<_>>().join(",") + "\n").collect()
}

fn normal(rng: &mut Rng) -> f64 {
    (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (TAU * rng.f64()).cos()
}

/// Points about the unit sphere of dimension `dim`, each moved by up to `noise` along its radius.
pub fn sphere(rng: &mut Rng, dim: usize, count: usize, noise: f64) -> Cloud {
    let point = |_| {
        let direction: Vec<f64> = (0..=dim).map(|_| normal(rng)).collect();
        let radius = (1.0 + noise * (2.0 * rng.f64() - 1.0)) / direction.iter().map(|x| x * x).sum::<f64>().sqrt();
        direction.iter().map(|x| radius * x).collect()
    };
    (0..count).map(point).collect()
}

/// Two circles that touch, or that are linked like those of a chain.
pub fn two_rings(rng: &mut Rng, count: usize, noise: f64, linked: bool) -> Cloud {
    let place = |(at, point): (usize, Vec<f64>)| match (at % 2, linked) {
        (0, _) => vec![point[0], point[1], 0.0],
        (_, true) => vec![1.0 + point[0], 0.0, point[1]],
        (_, false) => vec![1.8 + 0.8 * point[0], 0.8 * point[1], 0.0],
    };
    sphere(rng, 1, count, noise).into_iter().enumerate().map(place).collect()
}

/// Uniform points in a unit cube. In many dimensions, many bars are alive at once.
pub fn uniform(rng: &mut Rng, columns: usize, count: usize) -> Cloud {
    (0..count).map(|_| (0..columns).map(|_| rng.f64()).collect()).collect()
}

/// The cloud on a grid of whole numbers, `steps` to a unit, so that lengths tie and points repeat.
pub fn rounded(cloud: Cloud, steps: f64) -> Cloud {
    cloud.into_iter().map(|point| point.into_iter().map(|x| (x * steps).round() + 0.0).collect()).collect()
}
