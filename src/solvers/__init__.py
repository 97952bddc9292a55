"""One integer linear model, and the two engines that solve it."""
