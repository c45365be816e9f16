// Linking this in turns the solver's assertions on.
extern "C" {
extern const bool cdcp_assertions = true;
}
