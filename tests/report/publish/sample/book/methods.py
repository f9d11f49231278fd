# %% [markdown]
# # Methods
#
# The model follows {cite:t}`first1980` and a survey {cite:p}`own2021,first1980`.[^survey]
#
# [^survey]: It was invented too.
#
# ![The bay](maps/bay.svg)
#
# ## Left out
#
# (sec-growth)=
# ## Growth and recruitment
#
# $$
# R_t = \frac{4 h R_0 S_{t-1}}{S_0 (1 - h) + S_{t-1} (5h - 1)}
# \exp\!\left(\eta_t - \tfrac12 \sigma_R^2\right)
# $$ (eq-recruits)
#
# $$
# \begin{aligned}
# B_t &= (1 + \rho)\, s_{t-1} B_{t-1} \; - \rho s_{t-1} s_{t-2} B_{t-2} \\
# F_{\rm MSY} &= \operatorname{arg\,max}_F Y(F), \quad A \cap B,
# \qquad \hat{R} \le \bar{x} \sim \mathcal{N}(0, 1)
# \end{aligned}
# $$ (eq-biomass)
#
# $$
# v_l = \begin{cases} 0 & l < L_{\text{min}} \\ \Phi(l) & \text{otherwise} \end{cases}
# $$
#
# $$
# -\ln L = a_1 + a_2 + a_3 + a_4 + a_5 + a_6 + a_7 + a_8 + a_9
# + b_1 + b_2 + b_3 + b_4 + b_5 + b_6 + b_7 + b_8 + \sum_{i=1}^{n} \lambda_i
# $$ (eq-long)
#
# ### Terms
#
# Biomass
# : The weight of the stock, $B_t$, in tonnes.
#
# Steepness
# : The share of recruitment left at a fifth of the unfished stock.
#
# ---
#
# > A quotation.
#
# ```bash
# # not a heading
# stockbook build crab
# ```
