import numpy as np
import pytest
from conftest import RATE_HZ, noise

import sinew


@pytest.fixture(scope="module")
def model(client, dataset):
    split = {"per": "subject", "train": {"session": [1]}, "test": {"session": [2]}}
    spec = {"window": {"lengthMs": 200, "stepMs": 50}, "split": split}
    return client.run(spec, dataset, preset="hudgins-lda", name="live").models()["2"]


@pytest.mark.parametrize("lossless", [True, False])
def test_commands_follow_the_movement(client, model, lossless):
    with client.stream(model, channels=3, sample_rate_hz=RATE_HZ, lossless=lossless, timeout_seconds=60) as stream:
        assert stream.push([]).gesture == ""
        for label, gesture in [("NA", ""), ("fist, tight", "fist, tight"), ("NA", "")]:
            commands = [stream.push(chunk) for chunk in np.split(noise(label, 90), 10)]
            assert commands[-1].gesture == gesture
    with pytest.raises(sinew.SinewError, match="closed"):
        stream.push(noise("NA", 91))


def test_refusals_carry_the_gateways_message(client, model):
    with pytest.raises(sinew.SinewError, match="no-such-model"):
        client.stream("no-such-model", channels=3, sample_rate_hz=RATE_HZ)
    with client.stream(model, channels=3, sample_rate_hz=RATE_HZ, lossless=True) as stream:
        with pytest.raises(sinew.SinewError, match=r"\(samples, 3\)"):
            stream.push(np.zeros((3, 10)))
        with pytest.raises(sinew.SinewError) as refused:
            stream.push(np.full((10, 3), np.nan))
        assert refused.value.kind == "invalid"
