spread: 0.25
forget: {start: 0.1, low: 0, high: 1}
