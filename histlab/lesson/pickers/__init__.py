"""Groups of controls that several pages share: the input, the convention, a target and so on."""
