"""The Reynolds equation for a liquid or a gas, in finite volumes, which all the film models share."""
