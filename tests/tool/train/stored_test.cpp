#include "support/run_tool.hpp"
#include "train/model_file.hpp"

namespace sparcap::test {
namespace {

// The first release trained this virtual sensor on the simulated turbine. Models like it are in
// the field, so these files must never be made again.
TEST(StoredModel, Version1OpensAndPredictsItsStoredValues) {
    const std::string folder = SPARCAP_SOURCE_DIR "/tests/stored/v1/";
    const tool::ModelFile file = tool::ModelFile::load(folder + "model.spcm");
    EXPECT_STREQ(file.model().input_name(1), "RootMyc1");
    EXPECT_STREQ(file.model().output_unit(0), "kN-m");
    EXPECT_EQ(file.model().rate_hz(), 10.0F);
    EXPECT_EQ(file.outputs().at(1).family, "sgpr");
    EXPECT_EQ(run_tool({"predict", folder + "model.spcm", folder + "model_inputs.csv"}).out,
              contents_of(folder + "model_predictions.csv"));
}

}  // namespace
}  // namespace sparcap::test
