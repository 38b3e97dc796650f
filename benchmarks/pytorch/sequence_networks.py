import torch
from torch import nn
from training import trainer


class Gpt(nn.Module):
    def __init__(self, vocabulary=256, context=256, width=192):
        super().__init__()
        self.tokens = nn.Embedding(vocabulary, width)
        self.positions = nn.Embedding(context, width)
        layer = nn.TransformerEncoderLayer(width, 6, 4 * width, 0.0, "gelu", batch_first=True, norm_first=True)
        self.blocks = nn.TransformerEncoder(layer, 3, nn.LayerNorm(width), enable_nested_tensor=False)
        self.head = nn.Linear(width, vocabulary)
        # PyTorch asks for the mask beside `is_causal`, and then runs its causal kernel without reading it.
        self.mask = nn.Transformer.generate_square_subsequent_mask(context)

    def forward(self, ids):
        embedded = self.tokens(ids) + self.positions(torch.arange(ids.shape[1]))
        return self.head(self.blocks(embedded, self.mask, is_causal=True)).flatten(0, 1)


class SequenceClassifier(nn.Module):
    def __init__(self):
        super().__init__()
        self.lstm = nn.LSTM(64, 256, batch_first=True)
        self.head = nn.Linear(256, 10)

    def forward(self, sequences):
        return self.head(self.lstm(sequences)[0].mean(1))


def step_of(network):
    def twin(state, x, targets):
        step = trainer(network(), state)
        return lambda: step(x, targets)

    return twin


gpt_step = step_of(Gpt)
lstm_step = step_of(SequenceClassifier)


def causal_attention(query, key, value, gradient):
    leaves = [tensor.requires_grad_() for tensor in (query, key, value)]
    attend = nn.functional.scaled_dot_product_attention
    return lambda: list(torch.autograd.grad(attend(*leaves, is_causal=True), leaves, gradient))
