"""Lays Whisper's safetensors out for faster-whisper, so that it runs the very weights that the hub does.

Usage: to_ctranslate2.py SOURCE TARGET. CTranslate2's own converter would need PyTorch, which is several gigabytes.
"""
import json
import shutil
import sys
from pathlib import Path

import numpy as np
from ctranslate2.specs import WhisperSpec
from safetensors.numpy import load_file

source, target = map(Path, sys.argv[1:])
weights = {name.removeprefix("model."): value for name, value in load_file(source / "model.safetensors").items()}
config, generation, tokenizer = (
    json.loads((source / f"{name}.json").read_text()) for name in ("config", "generation_config", "tokenizer")
)


def linear(spec, *names):
    matrices = [weights[f"{name}.weight"] for name in names]
    spec.weight = np.concatenate(matrices)
    spec.bias = np.concatenate([weights.get(f"{name}.bias", np.zeros(len(matrices[0]), "float32")) for name in names])


def norm(spec, name):
    spec.gamma, spec.beta = weights[f"{name}.weight"], weights[f"{name}.bias"]


def attention(spec, name, *groups):
    norm(spec.layer_norm, f"{name}_layer_norm")
    for part, group in zip(spec.linear, [*groups, ["out"]]):
        linear(part, *(f"{name}.{each}_proj" for each in group))


def stack(spec, side):
    spec.position_encodings.encodings = weights[f"{side}.embed_positions.weight"]
    norm(spec.layer_norm, f"{side}.layer_norm")
    for index, layer in enumerate(spec.layer):
        name = f"{side}.layers.{index}"
        attention(layer.self_attention, f"{name}.self_attn", "qkv")
        if side == "decoder":
            attention(layer.attention, f"{name}.encoder_attn", "q", "kv")
        norm(layer.ffn.layer_norm, f"{name}.final_layer_norm")
        linear(layer.ffn.linear_0, f"{name}.fc1")
        linear(layer.ffn.linear_1, f"{name}.fc2")


model = WhisperSpec(*(config[f"{side}_{what}"] for side in ("encoder", "decoder") for what in ("layers", "attention_heads")))
stack(model.encoder, "encoder")
stack(model.decoder, "decoder")
linear(model.encoder.conv1, "encoder.conv1")
linear(model.encoder.conv2, "encoder.conv2")
model.decoder.embeddings.weight = model.decoder.projection.weight = weights["decoder.embed_tokens.weight"]

names = {number: token for token, number in tokenizer["model"]["vocab"].items()}
names |= {token["id"]: token["content"] for token in tokenizer["added_tokens"]}
first_time = generation["no_timestamps_token_id"] + 1
model.register_vocabulary([names.get(n, f"<|{(n - first_time) / 50:.2f}|>") for n in range(config["vocab_size"])])
model.config.suppress_ids = generation["suppress_tokens"]
model.config.suppress_ids_begin = generation["begin_suppress_tokens"]
model.config.alignment_heads = generation["alignment_heads"]
model.config.lang_ids = sorted(generation["lang_to_id"].values())

model.validate()
model.optimize(quantization="int8")
target.mkdir(exist_ok=True)
model.save(str(target))
shutil.copy(source / "tokenizer.json", target)
