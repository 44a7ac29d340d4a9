CREATE TABLE public.alembic_version (
    version_num character varying(32) NOT NULL
);


CREATE TABLE public.attempts (
    id text NOT NULL,
    evaluation_id text NOT NULL,
    worker_id text NOT NULL,
    state text NOT NULL,
    started_at timestamp with time zone NOT NULL,
    lease_until timestamp with time zone NOT NULL,
    ended_at timestamp with time zone,
    outcome text,
    fault text,
    reason text NOT NULL,
    log text NOT NULL,
    seconds double precision
);


CREATE TABLE public.estimates (
    study_id text NOT NULL,
    step integer NOT NULL,
    evaluations integer NOT NULL,
    estimate json NOT NULL,
    created_at timestamp with time zone NOT NULL
);


CREATE TABLE public.evaluations (
    id text NOT NULL,
    study_id text NOT NULL,
    number integer NOT NULL,
    u json NOT NULL,
    inputs json NOT NULL,
    state text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    outcome text,
    outputs json NOT NULL,
    reason text NOT NULL,
    finished_at timestamp with time zone,
    finish_order integer,
    crashes integer NOT NULL,
    deaths integer NOT NULL,
    presumed boolean NOT NULL,
    faulted_at timestamp with time zone,
    faulted_on text,
    publications integer NOT NULL,
    publish_at timestamp with time zone NOT NULL
);


CREATE TABLE public.offers (
    worker_id text NOT NULL,
    model text NOT NULL,
    fingerprint text NOT NULL,
    seats integer,
    proven_at timestamp with time zone,
    outages integer NOT NULL,
    crashes integer NOT NULL,
    crashing_since timestamp with time zone,
    rest_until timestamp with time zone,
    last_words text NOT NULL
);


CREATE TABLE public.studies (
    id text NOT NULL,
    key text,
    name text NOT NULL,
    definition json NOT NULL,
    model text NOT NULL,
    fingerprint text,
    budget integer NOT NULL,
    status text NOT NULL,
    message text,
    created_at timestamp with time zone NOT NULL,
    news integer NOT NULL,
    news_seen integer NOT NULL,
    declined integer NOT NULL,
    ending boolean NOT NULL,
    steps integer NOT NULL,
    learner_state json,
    step_seconds double precision,
    run_seconds double precision,
    claimed_at timestamp with time zone,
    fence integer NOT NULL,
    lease_until timestamp with time zone
);


CREATE TABLE public.tokens (
    id text NOT NULL,
    digest text NOT NULL,
    role text NOT NULL,
    name text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    revoked_at timestamp with time zone
);


CREATE TABLE public.workers (
    id text NOT NULL,
    host text NOT NULL,
    slots integer NOT NULL,
    stopping boolean NOT NULL,
    study_id text,
    created_at timestamp with time zone NOT NULL,
    seen_at timestamp with time zone NOT NULL,
    alive_until timestamp with time zone NOT NULL
);


INSERT INTO public.alembic_version VALUES ('0001');


INSERT INTO public.attempts VALUES ('578580c0998c4e3a92816dce4192db42', 'c0d5d730c6234eeba99e2202c7c10c92', '87e4e814ab1c4e369b21a746eaed0d60', 'reported', '2026-12-20 16:48:06.091973+09', '2026-12-20 16:50:06.091973+09', '2026-12-20 16:48:06.372973+09', 'ok', NULL, '', '', 0.21083971100051713);
INSERT INTO public.attempts VALUES ('c05abdd7ade74cad8f40ea70881024ca', 'b1b3635a91ff463eb6487c9f809578d5', '87e4e814ab1c4e369b21a746eaed0d60', 'reported', '2026-12-20 16:48:06.588744+09', '2026-12-20 16:50:06.588744+09', '2026-12-20 16:48:06.777327+09', NULL, 'crash', 'the solver exited with code 139: bad element 17: φ < 0', 'bad element 17: φ < 0
', 0.1654087349998008);
INSERT INTO public.attempts VALUES ('8cfe97f3957e47368de1fed3d2515993', 'b1b3635a91ff463eb6487c9f809578d5', '87e4e814ab1c4e369b21a746eaed0d60', 'reported', '2026-12-20 16:48:06.836264+09', '2026-12-20 16:50:06.836264+09', '2026-12-20 16:48:07.280257+09', 'ok', NULL, '', '', 0.39472032699995907);
INSERT INTO public.attempts VALUES ('bd0fe5d69b0f41358cc40582036cc600', '1916685c50b746feb0b809cab01128c3', '87e4e814ab1c4e369b21a746eaed0d60', 'reported', '2026-12-20 16:48:07.464494+09', '2026-12-20 16:50:07.464494+09', '2026-12-20 16:48:07.835671+09', 'ok', NULL, '', '', 0.3316139299995484);
INSERT INTO public.attempts VALUES ('9e7f86da54ac48eba503730dbe49fac8', '3cfe811824214085addf173ff1d055f8', '87e4e814ab1c4e369b21a746eaed0d60', 'reported', '2026-12-20 16:48:07.942733+09', '2026-12-20 16:50:07.942733+09', '2026-12-20 16:48:08.244636+09', 'non_converged', NULL, 'the solver''s residual grows', '', 0.2334563540007366);
INSERT INTO public.attempts VALUES ('bed3f1044fee4bdc8ff061a6d925aa46', '27fb8184cd48437c81d1cf88fe304578', '87e4e814ab1c4e369b21a746eaed0d60', 'reported', '2026-12-20 16:48:08.449608+09', '2026-12-20 16:50:08.449608+09', '2026-12-20 16:48:08.781343+09', 'incompatible', NULL, 'collapse under own weight', '', 0.27042144699953496);
INSERT INTO public.attempts VALUES ('b32448b18a894e798123ed964994f7fc', 'd39097b0583144eaa28fbff51aeaef1e', '87e4e814ab1c4e369b21a746eaed0d60', 'reported', '2026-12-20 16:48:08.896255+09', '2026-12-20 16:50:08.896255+09', '2026-12-20 16:48:09.279935+09', 'ok', NULL, '', '', 0.34966437200000655);
INSERT INTO public.attempts VALUES ('86b89f6a644d4f0389d65f3c448db3d4', 'c559e15972974898a0cf4844f5cd6b58', '87e4e814ab1c4e369b21a746eaed0d60', 'reported', '2026-12-20 16:48:09.430699+09', '2026-12-20 16:50:09.430699+09', '2026-12-20 16:48:09.777113+09', 'ok', NULL, '', '', 0.2723630939999566);
INSERT INTO public.attempts VALUES ('9aaf1b8a65cc414abe946c2dca01d569', '2dab8315b72547f5bb5df9fff13240d0', '87e4e814ab1c4e369b21a746eaed0d60', 'reported', '2026-12-20 16:48:11.061766+09', '2026-12-20 16:50:11.061766+09', '2026-12-20 16:48:11.335746+09', 'incompatible', NULL, 'collapse under own weight', '', 0.2390514519993303);
INSERT INTO public.attempts VALUES ('c699b2ae6f504307aeee085d2adee1e4', '9753fbbf0e5c49a38c35abd54ee0a921', '87e4e814ab1c4e369b21a746eaed0d60', 'reported', '2026-12-20 16:48:11.83247+09', '2026-12-20 16:50:11.83247+09', '2026-12-20 16:48:12.359757+09', 'incompatible', NULL, 'collapse under own weight', '', 0.46512160400016);
INSERT INTO public.attempts VALUES ('fcfefda5248e4de6984f53f44cb3cc0d', 'f63ba4c5625446c7ba08fedb62ec117d', '87e4e814ab1c4e369b21a746eaed0d60', 'reported', '2026-12-20 16:48:12.858104+09', '2026-12-20 16:50:12.858104+09', '2026-12-20 16:48:13.193695+09', 'incompatible', NULL, 'collapse under own weight', '', 0.26213794500017684);
INSERT INTO public.attempts VALUES ('d011159c52df481780691f856893e644', '975c4099a4ca44b89b01186855a1a8f3', '87e4e814ab1c4e369b21a746eaed0d60', 'reported', '2026-12-20 16:48:14.130687+09', '2026-12-20 16:50:14.130687+09', '2026-12-20 16:48:14.543023+09', 'ok', NULL, '', '', 0.3657485820003785);
INSERT INTO public.attempts VALUES ('918d291dda144c218bc334f42dea16d4', '0dabd2c1e73248ef8c597d4b0aa4b4c0', '87e4e814ab1c4e369b21a746eaed0d60', 'reported', '2026-12-20 16:48:15.224111+09', '2026-12-20 16:50:15.224111+09', '2026-12-20 16:48:15.450937+09', 'incompatible', NULL, 'collapse under own weight', '', 0.1826225599997997);
INSERT INTO public.attempts VALUES ('1a36a2630acd4ed782c76b2eedd90bce', '0149f965a8684d8f8ec040a29fd8c3f0', '87e4e814ab1c4e369b21a746eaed0d60', 'reported', '2026-12-20 16:48:16.104521+09', '2026-12-20 16:50:16.104521+09', '2026-12-20 16:48:16.471418+09', 'ok', NULL, '', '', 0.3351023120003447);
INSERT INTO public.attempts VALUES ('7635dc8321c348d18dc68c1d98b44682', 'cc0cadfc4e5e44929332268153ff1fed', '87e4e814ab1c4e369b21a746eaed0d60', 'reported', '2026-12-20 16:48:17.078312+09', '2026-12-20 16:50:17.078312+09', '2026-12-20 16:48:17.396245+09', 'incompatible', NULL, 'collapse under own weight', '', 0.2862868369993521);
INSERT INTO public.attempts VALUES ('f8420fc18d814d0d9faf9ea6d22ecfe0', '3204020cd0b147a698bbbb4025f23964', '87e4e814ab1c4e369b21a746eaed0d60', 'reported', '2026-12-20 16:48:18.029827+09', '2026-12-20 16:50:18.029827+09', '2026-12-20 16:48:18.331669+09', 'ok', NULL, '', '', 0.25829375600005733);
INSERT INTO public.attempts VALUES ('c26532be22aa4b24958aef45bbd4e173', 'f4c01f99f21647f2bf5b24b89451dd88', '87e4e814ab1c4e369b21a746eaed0d60', 'reported', '2026-12-20 16:48:19.007517+09', '2026-12-20 16:50:19.007517+09', '2026-12-20 16:48:19.371163+09', 'ok', NULL, '', '', 0.323124911999912);
INSERT INTO public.attempts VALUES ('67241a60a8044207a9a0c94d49948c6b', '435fac74312b49d5b348c92bf9901086', '87e4e814ab1c4e369b21a746eaed0d60', 'reported', '2026-12-20 16:48:20.182579+09', '2026-12-20 16:50:20.182579+09', '2026-12-20 16:48:20.631427+09', 'ok', NULL, '', '', 0.40155153999967297);
INSERT INTO public.attempts VALUES ('d96d703b9bfb46a9bc5e5e0743451283', 'ba87a56c203247bbb45636e5e876c503', '87e4e814ab1c4e369b21a746eaed0d60', 'reported', '2026-12-20 16:48:21.230405+09', '2026-12-20 16:50:21.230405+09', '2026-12-20 16:48:21.527307+09', 'ok', NULL, '', '', 0.2522022590001143);
INSERT INTO public.attempts VALUES ('61363bc16cc345028a45b2e7585e77ac', '8467a6081db84a16a46296ded8525311', '87e4e814ab1c4e369b21a746eaed0d60', 'reported', '2026-12-20 16:48:22.264215+09', '2026-12-20 16:50:22.264215+09', '2026-12-20 16:48:22.525563+09', 'ok', NULL, '', '', 0.22565100799965876);
INSERT INTO public.attempts VALUES ('2131c834c9564308aa41d5f6de8e26e6', 'cb2f6f7195e44685851ad985f16abea9', '87e4e814ab1c4e369b21a746eaed0d60', 'reported', '2026-12-20 16:48:22.99851+09', '2026-12-20 16:50:22.99851+09', '2026-12-20 16:48:23.28278+09', 'ok', NULL, '', '', 0.2384712760003822);
INSERT INTO public.attempts VALUES ('675bc59c2bd242eaabe6599eb1485e47', '0c4b1d4e37a94e2982fbb6ac5842f4c3', '7a400799bfe646188f7f30016a2bba73', 'reported', '2026-12-20 16:48:28.460544+09', '2026-12-20 16:50:28.460544+09', '2026-12-20 16:48:28.747368+09', 'ok', NULL, '', '', 0.2349940340000103);
INSERT INTO public.attempts VALUES ('8e21132a8eba4be78c23f285a878a9f1', '3ef0e76ef1184531b40646bd95155e8a', '7a400799bfe646188f7f30016a2bba73', 'reported', '2026-12-20 16:48:28.890341+09', '2026-12-20 16:50:28.890341+09', '2026-12-20 16:48:29.33437+09', 'ok', NULL, '', '', 0.3780922879996069);
INSERT INTO public.attempts VALUES ('dc00745bce6a46cdbfe8c5b1a5cdafc8', '74104fcc9c9c41f9adfffc5356ff87b0', '7a400799bfe646188f7f30016a2bba73', 'reported', '2026-12-20 16:48:29.477684+09', '2026-12-20 16:50:29.477684+09', '2026-12-20 16:48:29.866408+09', 'ok', NULL, '', '', 0.3440982290003376);
INSERT INTO public.attempts VALUES ('2a657a1baca445c1ba8077ee1b6d6231', '21dd09e6118041c880b1dd10299df368', '7a400799bfe646188f7f30016a2bba73', 'reported', '2026-12-20 16:48:29.95407+09', '2026-12-20 16:50:29.95407+09', '2026-12-20 16:48:30.174966+09', 'ok', NULL, '', '', 0.1913295839995044);
INSERT INTO public.attempts VALUES ('1507805f7c8f45dba0b748ef31719077', 'f545ab985c2b4a83b32779e496e44b05', '7a400799bfe646188f7f30016a2bba73', 'reported', '2026-12-20 16:48:30.304481+09', '2026-12-20 16:50:30.304481+09', '2026-12-20 16:48:30.641573+09', 'incompatible', NULL, 'collapse under own weight', '', 0.2739813640000648);
INSERT INTO public.attempts VALUES ('61107a11762d470e9f11776a848acfe6', '035ce4cf4e034b1293746a85f9dfcdaa', '7a400799bfe646188f7f30016a2bba73', 'reported', '2026-12-20 16:48:30.735356+09', '2026-12-20 16:50:30.735356+09', '2026-12-20 16:48:31.026031+09', 'ok', NULL, '', '', 0.25154564900003606);
INSERT INTO public.attempts VALUES ('e7c9361d81f54dba9ffa824116361628', 'aa45c61415d24b6db82d0072d8a1e0d8', '7a400799bfe646188f7f30016a2bba73', 'reported', '2026-12-20 16:48:31.128953+09', '2026-12-20 16:50:31.128953+09', '2026-12-20 16:48:31.458671+09', 'ok', NULL, '', '', 0.30324812999970163);
INSERT INTO public.attempts VALUES ('0ce9ffaec56a4cb7902fa6fb9901f413', '88d491f191854821a6fd10164309fd76', '7a400799bfe646188f7f30016a2bba73', 'reported', '2026-12-20 16:48:31.906691+09', '2026-12-20 16:50:31.906691+09', '2026-12-20 16:48:32.159074+09', 'incompatible', NULL, 'collapse under own weight', '', 0.22422626899970055);
INSERT INTO public.attempts VALUES ('f4927f4913d64e6a82100b5cb7f62cbe', 'f8dbf4a74f764a74a3450a9bb8f616f4', '7a400799bfe646188f7f30016a2bba73', 'reported', '2026-12-20 16:48:32.522911+09', '2026-12-20 16:50:32.522911+09', '2026-12-20 16:48:32.917508+09', 'incompatible', NULL, 'collapse under own weight', '', 0.3565167939996172);
INSERT INTO public.attempts VALUES ('f9c24483314c44c6a3b71fbca72c610d', 'daf8ab42378942a89e16d0c9bd30c3c3', '7a400799bfe646188f7f30016a2bba73', 'reported', '2026-12-20 16:48:33.490082+09', '2026-12-20 16:50:33.490082+09', '2026-12-20 16:48:33.802485+09', 'incompatible', NULL, 'collapse under own weight', '', 0.27623541399952956);
INSERT INTO public.attempts VALUES ('0baed466233946319abf45d022ccf48f', 'd845bf4c3919440493afd3a969eced92', '7a400799bfe646188f7f30016a2bba73', 'reported', '2026-12-20 16:48:34.312942+09', '2026-12-20 16:50:34.312942+09', '2026-12-20 16:48:34.599602+09', 'ok', NULL, '', '', 0.2508864450001056);
INSERT INTO public.attempts VALUES ('e641cdbb06ef47f98a9b242b07f973cb', '27f98b1c0a624a58a41f6c1b9d1f42bf', '7a400799bfe646188f7f30016a2bba73', 'running', '2026-12-20 16:48:35.038577+09', '2026-12-20 16:50:35.038577+09', NULL, NULL, NULL, '', '', NULL);


INSERT INTO public.estimates VALUES ('49adbc0aaebb41b2bf247e7a30271d98', 1, 0, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "design_points": [], "warnings": []}', '2026-12-20 16:48:05.897979+09');
INSERT INTO public.estimates VALUES ('49adbc0aaebb41b2bf247e7a30271d98', 2, 1, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "design_points": [], "warnings": []}', '2026-12-20 16:48:06.544487+09');
INSERT INTO public.estimates VALUES ('49adbc0aaebb41b2bf247e7a30271d98', 3, 2, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "design_points": [], "warnings": []}', '2026-12-20 16:48:07.413681+09');
INSERT INTO public.estimates VALUES ('49adbc0aaebb41b2bf247e7a30271d98', 4, 3, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "design_points": [], "warnings": []}', '2026-12-20 16:48:07.901497+09');
INSERT INTO public.estimates VALUES ('49adbc0aaebb41b2bf247e7a30271d98', 5, 4, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "design_points": [], "warnings": []}', '2026-12-20 16:48:08.351057+09');
INSERT INTO public.estimates VALUES ('49adbc0aaebb41b2bf247e7a30271d98', 6, 5, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "design_points": [], "warnings": []}', '2026-12-20 16:48:08.851088+09');
INSERT INTO public.estimates VALUES ('49adbc0aaebb41b2bf247e7a30271d98', 7, 6, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "design_points": [], "warnings": []}', '2026-12-20 16:48:09.354182+09');
INSERT INTO public.estimates VALUES ('49adbc0aaebb41b2bf247e7a30271d98', 8, 7, '{"pf": 0.0026077773103917092, "pf_interval": [0.0001311052930181684, 0.004236880412921589], "beta": 2.7934099616905708, "beta_interval": [2.632585835041522, 3.6500291150083513], "pf_imputed": 0.00278572087024976, "p_incompatible": 0.005198368033650661, "p_incompatible_interval": [0.0002633737383511934, 0.510439331925134], "pf_prior": null, "design_points": [], "warnings": ["A region of probability near 0.0006 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-20 16:48:11.012242+09');
INSERT INTO public.estimates VALUES ('49adbc0aaebb41b2bf247e7a30271d98', 9, 8, '{"pf": 0.001810686557199754, "pf_interval": [0.00011535926202197583, 0.0025923877092314846], "beta": 2.909387830950436, "beta_interval": [2.7953238126036033, 3.6827642319426777], "pf_imputed": 0.0027139018084226334, "p_incompatible": 0.006937444589474562, "p_incompatible_interval": [0.0003514748813208929, 0.2089405063364587], "pf_prior": null, "design_points": [], "warnings": ["The incompatible region removes 34% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0008 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-20 16:48:11.776295+09');
INSERT INTO public.estimates VALUES ('49adbc0aaebb41b2bf247e7a30271d98', 10, 9, '{"pf": 0.0014378393534921431, "pf_interval": [0.00042974785461526264, 0.0024651101412723614], "beta": 2.9807239673960932, "beta_interval": [2.811557988625059, 3.3328878814147336], "pf_imputed": 0.0027984130708664815, "p_incompatible": 0.008227112370114302, "p_incompatible_interval": [0.0008058379043944256, 0.3318624135128583], "pf_prior": null, "design_points": [], "warnings": ["The incompatible region removes 49% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0006 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-20 16:48:12.814094+09');
INSERT INTO public.estimates VALUES ('49adbc0aaebb41b2bf247e7a30271d98', 11, 10, '{"pf": 0.0010916630655278077, "pf_interval": [0.0005319100220054825, 0.0017973347161833867], "beta": 3.064090826656825, "beta_interval": [2.9117006560517837, 3.2730809526846674], "pf_imputed": 0.002704302695701391, "p_incompatible": 0.012494801759162455, "p_incompatible_interval": [0.00023436381107454056, 0.21856128581137302], "pf_prior": null, "design_points": [], "warnings": ["The incompatible region removes 60% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0007 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-20 16:48:14.03805+09');
INSERT INTO public.estimates VALUES ('49adbc0aaebb41b2bf247e7a30271d98', 12, 11, '{"pf": 0.001218150152903485, "pf_interval": [0.0008443416861340467, 0.0026520028076170085], "beta": 3.0311427561668207, "beta_interval": [2.7879663295055304, 3.140137877107408], "pf_imputed": 0.002734072411724843, "p_incompatible": 0.02992165125295996, "p_incompatible_interval": [0.0008397842921350545, 0.5005154175113387], "pf_prior": null, "design_points": [], "warnings": ["The incompatible region removes 57% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0005 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-20 16:48:15.158687+09');
INSERT INTO public.estimates VALUES ('49adbc0aaebb41b2bf247e7a30271d98', 13, 12, '{"pf": 0.0012579229859334047, "pf_interval": [0.0009807544980660345, 0.0017880575044514], "beta": 3.0214290446358607, "beta_interval": [2.913316887470212, 3.095999186478079], "pf_imputed": 0.0028046590349404365, "p_incompatible": 0.014959713515001524, "p_incompatible_interval": [0.0006905025235428776, 0.16780186606649566], "pf_prior": null, "design_points": [], "warnings": ["The incompatible region removes 56% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0006 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-20 16:48:16.025219+09');
INSERT INTO public.estimates VALUES ('49adbc0aaebb41b2bf247e7a30271d98', 14, 13, '{"pf": 0.0012386291305790489, "pf_interval": [0.0009985039475765736, 0.0016898834904618377], "beta": 3.0261055298607875, "beta_interval": [2.9309044690349397, 3.0906769276212236], "pf_imputed": 0.002748887400576783, "p_incompatible": 0.007356605009320803, "p_incompatible_interval": [0.0008940628548593072, 0.08780665815936979], "pf_prior": null, "design_points": [], "warnings": ["The incompatible region removes 55% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0006 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-20 16:48:17.040128+09');
INSERT INTO public.estimates VALUES ('49adbc0aaebb41b2bf247e7a30271d98', 15, 14, '{"pf": 0.0012719916452338777, "pf_interval": [0.0010474490259035141, 0.0015141016675517646], "beta": 3.0180602404281105, "beta_interval": [2.9648603761813925, 3.076438084713168], "pf_imputed": 0.0027639687996379937, "p_incompatible": 0.011343366397969304, "p_incompatible_interval": [0.001593058853570928, 0.07465913183471799], "pf_prior": null, "design_points": [], "warnings": ["The incompatible region removes 55% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0006 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-20 16:48:17.915015+09');
INSERT INTO public.estimates VALUES ('49adbc0aaebb41b2bf247e7a30271d98', 20, 19, '{"pf": 0.0012639096110883667, "pf_interval": [0.0010631767148557784, 0.0014716137018155825], "beta": 3.0199913291133207, "beta_interval": [2.9736059879810868, 3.071992113598781], "pf_imputed": 0.002796309282953158, "p_incompatible": 0.009917123146015332, "p_incompatible_interval": [0.003216098317206492, 0.07168693774731466], "pf_prior": null, "design_points": [], "warnings": ["The incompatible region removes 55% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0002 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-20 16:48:22.953045+09');
INSERT INTO public.estimates VALUES ('49adbc0aaebb41b2bf247e7a30271d98', 21, 20, '{"pf": 0.0012740880317787951, "pf_interval": [0.0011262850624779335, 0.0014761965200466836], "beta": 3.0175611714358546, "beta_interval": [2.9726516671731424, 3.054738261150285], "pf_imputed": 0.002769911543156465, "p_incompatible": 0.010168820928054625, "p_incompatible_interval": [0.0023971206057053, 0.06308826291978938], "pf_prior": null, "design_points": [{"values": {"strength": 6.538461538410711, "load": 6.538461538427562}, "influence": {"strength": 0.8320502943472567, "load": -0.5547001962111094}, "beta": 2.7735009811354927, "share": 1.0000000000000004}], "warnings": ["The incompatible region removes 54% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0002 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-20 16:48:24.383485+09');
INSERT INTO public.estimates VALUES ('0b51f4ed2f09425ba1583afc57b90cfb', 1, 0, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "design_points": [], "warnings": []}', '2026-12-20 16:48:26.029145+09');
INSERT INTO public.estimates VALUES ('0b51f4ed2f09425ba1583afc57b90cfb', 8, 7, '{"pf": 0.00262312731464856, "pf_interval": [0.00017174733330326976, 0.003687845534555092], "beta": 2.7915111732975566, "beta_interval": [2.679387829475653, 3.580075712257093], "pf_imputed": 0.002809262188216822, "p_incompatible": 0.005375778040901551, "p_incompatible_interval": [0.0001543220548091759, 0.4011330154002082], "pf_prior": null, "design_points": [], "warnings": []}', '2026-12-20 16:48:31.871356+09');
INSERT INTO public.estimates VALUES ('49adbc0aaebb41b2bf247e7a30271d98', 16, 15, '{"pf": 0.0013199739609813187, "pf_interval": [0.0011043427364188457, 0.0015667570302826705], "beta": 3.006821428160677, "beta_interval": [2.9543273736278577, 3.0606344819384743], "pf_imputed": 0.0028170763626439313, "p_incompatible": 0.009838381531743597, "p_incompatible_interval": [0.0019301754136257152, 0.07198886664947016], "pf_prior": null, "design_points": [], "warnings": ["The incompatible region removes 54% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0004 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-20 16:48:18.938166+09');
INSERT INTO public.estimates VALUES ('49adbc0aaebb41b2bf247e7a30271d98', 17, 16, '{"pf": 0.001289594018689271, "pf_interval": [0.001100132988054864, 0.0015106977647915808], "beta": 3.013892939611553, "beta_interval": [2.9655527222718563, 3.0617779633078963], "pf_imputed": 0.002785419187101495, "p_incompatible": 0.009948644705535456, "p_incompatible_interval": [0.0004515852985908319, 0.0715514855154596], "pf_prior": null, "design_points": [], "warnings": ["The incompatible region removes 54% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0004 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-20 16:48:20.086816+09');
INSERT INTO public.estimates VALUES ('0b51f4ed2f09425ba1583afc57b90cfb', 3, 2, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "design_points": [], "warnings": []}', '2026-12-20 16:48:29.426347+09');
INSERT INTO public.estimates VALUES ('0b51f4ed2f09425ba1583afc57b90cfb', 7, 6, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "design_points": [], "warnings": []}', '2026-12-20 16:48:31.074541+09');
INSERT INTO public.estimates VALUES ('0b51f4ed2f09425ba1583afc57b90cfb', 11, 10, '{"pf": 0.0011482540884638825, "pf_interval": [0.0005383156630159911, 0.001950542418815751], "beta": 3.048939378523607, "beta_interval": [2.8860513652347453, 3.2696959697515435], "pf_imputed": 0.0027139209977881714, "p_incompatible": 0.009766860067492084, "p_incompatible_interval": [0.0009242810306283087, 0.23094759433533768], "pf_prior": null, "design_points": [], "warnings": ["The incompatible region removes 58% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`."]}', '2026-12-20 16:48:34.284083+09');
INSERT INTO public.estimates VALUES ('49adbc0aaebb41b2bf247e7a30271d98', 18, 17, '{"pf": 0.0012499137842253432, "pf_interval": [0.0010381538914408296, 0.00147625742943431], "beta": 3.023362310823903, "beta_interval": [2.972639001686494, 3.0790945452060776], "pf_imputed": 0.0027811128534640014, "p_incompatible": 0.010210985341378714, "p_incompatible_interval": [0.0017242151097072314, 0.06595065405351735], "pf_prior": null, "design_points": [], "warnings": ["The incompatible region removes 56% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0005 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-20 16:48:21.174324+09');
INSERT INTO public.estimates VALUES ('49adbc0aaebb41b2bf247e7a30271d98', 19, 18, '{"pf": 0.0013003338322219512, "pf_interval": [0.0010331328496256161, 0.0014956177374086377], "beta": 3.011375803535332, "beta_interval": [2.9686371852637827, 3.0805386000532637], "pf_imputed": 0.0027838056678226074, "p_incompatible": 0.010065045828896613, "p_incompatible_interval": [0.0012301541530927642, 0.06095306359797832], "pf_prior": null, "design_points": [], "warnings": ["The incompatible region removes 54% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0002 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-20 16:48:22.228057+09');
INSERT INTO public.estimates VALUES ('0b51f4ed2f09425ba1583afc57b90cfb', 2, 1, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "design_points": [], "warnings": []}', '2026-12-20 16:48:28.839242+09');
INSERT INTO public.estimates VALUES ('0b51f4ed2f09425ba1583afc57b90cfb', 4, 3, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "design_points": [], "warnings": []}', '2026-12-20 16:48:29.926532+09');
INSERT INTO public.estimates VALUES ('0b51f4ed2f09425ba1583afc57b90cfb', 5, 4, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "design_points": [], "warnings": []}', '2026-12-20 16:48:30.249077+09');
INSERT INTO public.estimates VALUES ('0b51f4ed2f09425ba1583afc57b90cfb', 6, 5, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "design_points": [], "warnings": []}', '2026-12-20 16:48:30.697059+09');
INSERT INTO public.estimates VALUES ('0b51f4ed2f09425ba1583afc57b90cfb', 9, 8, '{"pf": 0.0018801265319481075, "pf_interval": [0.0002321684191695212, 0.002665823268080591], "beta": 2.897603781003559, "beta_interval": [2.7862820074265326, 3.500528354643623], "pf_imputed": 0.002723289277218847, "p_incompatible": 0.005395020526503444, "p_incompatible_interval": [0.0, 0.24752476250849562], "pf_prior": null, "design_points": [], "warnings": ["The incompatible region removes 31% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`."]}', '2026-12-20 16:48:32.478172+09');
INSERT INTO public.estimates VALUES ('0b51f4ed2f09425ba1583afc57b90cfb', 10, 9, '{"pf": 0.0014119173397727591, "pf_interval": [0.00027956230114069714, 0.0024237595114944546], "beta": 2.9862913474672257, "beta_interval": [2.8169955969263407, 3.4507048811408496], "pf_imputed": 0.002751659027826242, "p_incompatible": 0.009047894464298798, "p_incompatible_interval": [0.0007103628157544576, 0.21340130976748453], "pf_prior": null, "design_points": [], "warnings": ["The incompatible region removes 49% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`."]}', '2026-12-20 16:48:33.452565+09');
INSERT INTO public.estimates VALUES ('0b51f4ed2f09425ba1583afc57b90cfb', 12, 11, '{"pf": 0.0013084477040702313, "pf_interval": [0.0009394174820958955, 0.0018974108559344299], "beta": 3.009486694367072, "beta_interval": [2.894732164417242, 3.10874547689606], "pf_imputed": 0.0027295709905426394, "p_incompatible": 0.005878343087618184, "p_incompatible_interval": [0.0007668288308848174, 0.1348091989651285], "pf_prior": null, "design_points": [], "warnings": ["The incompatible region removes 52% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`."]}', '2026-12-20 16:48:34.993986+09');


INSERT INTO public.evaluations VALUES ('c0d5d730c6234eeba99e2202c7c10c92', '49adbc0aaebb41b2bf247e7a30271d98', 1, '[0.0, 0.0]', '{"strength": 10.0, "load": 5.0}', 'finished', '2026-12-20 16:48:05.897979+09', 'ok', '{"margin": 5.0}', '', '2026-12-20 16:48:06.372973+09', 2, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:07.12337+09');
INSERT INTO public.evaluations VALUES ('3204020cd0b147a698bbbb4025f23964', '49adbc0aaebb41b2bf247e7a30271d98', 15, '[-0.7482941613182422, -4.108493259886029]', '{"strength": 8.877558758022637, "load": 0.8915067401139698}', 'finished', '2026-12-20 16:48:17.915015+09', 'ok', '{"margin": 7.986052017908667}', '', '2026-12-20 16:48:18.331669+09', 16, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:18.971602+09');
INSERT INTO public.evaluations VALUES ('b1b3635a91ff463eb6487c9f809578d5', '49adbc0aaebb41b2bf247e7a30271d98', 2, '[0.7799256551273145, 3.8212191735719934]', '{"strength": 11.169888482690972, "load": 8.821219173571993}', 'finished', '2026-12-20 16:48:06.544487+09', 'ok', '{"margin": 2.3486693091189785}', '', '2026-12-20 16:48:07.280257+09', 3, 1, 0, false, '2026-12-20 16:48:06.777327+09', '87e4e814ab1c4e369b21a746eaed0d60', 1, '2026-12-20 16:48:07.836612+09');
INSERT INTO public.evaluations VALUES ('c559e15972974898a0cf4844f5cd6b58', '49adbc0aaebb41b2bf247e7a30271d98', 7, '[-2.2456231155214366, 1.9892653978380557]', '{"strength": 6.631565326717846, "load": 6.9892653978380554}', 'finished', '2026-12-20 16:48:09.354182+09', 'ok', '{"margin": -0.35770007112020963}', '', '2026-12-20 16:48:09.777113+09', 8, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:10.410001+09');
INSERT INTO public.evaluations VALUES ('1916685c50b746feb0b809cab01128c3', '49adbc0aaebb41b2bf247e7a30271d98', 3, '[-0.6599370928000353, -3.2333393007147633]', '{"strength": 9.010094360799947, "load": 1.7666606992852367}', 'finished', '2026-12-20 16:48:07.413681+09', 'ok', '{"margin": 7.24343366151471}', '', '2026-12-20 16:48:07.835671+09', 4, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:08.44748+09');
INSERT INTO public.evaluations VALUES ('3cfe811824214085addf173ff1d055f8', '49adbc0aaebb41b2bf247e7a30271d98', 4, '[3.3684346732821546, -2.9838980967570836]', '{"strength": 15.052652009923232, "load": 2.016101903242916}', 'finished', '2026-12-20 16:48:07.901497+09', 'non_converged', '{}', 'the solver''s residual grows', '2026-12-20 16:48:08.244636+09', 5, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:08.929443+09');
INSERT INTO public.evaluations VALUES ('27fb8184cd48437c81d1cf88fe304578', '49adbc0aaebb41b2bf247e7a30271d98', 5, '[-3.983792298020965, -1.3301875530273308]', '{"strength": 4.02431155296855, "load": 3.669812446972669}', 'finished', '2026-12-20 16:48:08.351057+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-20 16:48:08.781343+09', 6, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:09.412562+09');
INSERT INTO public.evaluations VALUES ('d39097b0583144eaa28fbff51aeaef1e', '49adbc0aaebb41b2bf247e7a30271d98', 6, '[3.4146791125893983, 1.1401607597377121]', '{"strength": 15.122018668884099, "load": 6.140160759737713}', 'finished', '2026-12-20 16:48:08.851088+09', 'ok', '{"margin": 8.981857909146386}', '', '2026-12-20 16:48:09.279935+09', 7, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:09.882589+09');
INSERT INTO public.evaluations VALUES ('2dab8315b72547f5bb5df9fff13240d0', '49adbc0aaebb41b2bf247e7a30271d98', 8, '[-3.3035289965458756, 0.9588030600167861]', '{"strength": 5.044706505181186, "load": 5.958803060016786}', 'finished', '2026-12-20 16:48:11.012242+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-20 16:48:11.335746+09', 9, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:12.051661+09');
INSERT INTO public.evaluations VALUES ('0dabd2c1e73248ef8c597d4b0aa4b4c0', '49adbc0aaebb41b2bf247e7a30271d98', 12, '[-2.607966887096036, 2.058881941852505]', '{"strength": 6.0880496693559465, "load": 7.058881941852505}', 'finished', '2026-12-20 16:48:15.158687+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-20 16:48:15.450937+09', 13, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:16.208338+09');
INSERT INTO public.evaluations VALUES ('9753fbbf0e5c49a38c35abd54ee0a921', '49adbc0aaebb41b2bf247e7a30271d98', 9, '[-2.7890109741248783, 1.5960682360888634]', '{"strength": 5.816483538812682, "load": 6.596068236088864}', 'finished', '2026-12-20 16:48:11.776295+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-20 16:48:12.359757+09', 10, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:12.817169+09');
INSERT INTO public.evaluations VALUES ('f63ba4c5625446c7ba08fedb62ec117d', '49adbc0aaebb41b2bf247e7a30271d98', 10, '[-2.5088944874922143, 1.7259741593031839]', '{"strength": 6.236658268761678, "load": 6.725974159303184}', 'finished', '2026-12-20 16:48:12.814094+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-20 16:48:13.193695+09', 11, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:13.852359+09');
INSERT INTO public.evaluations VALUES ('975c4099a4ca44b89b01186855a1a8f3', '49adbc0aaebb41b2bf247e7a30271d98', 11, '[-2.4132057268152565, 2.001858624097478]', '{"strength": 6.380191409777115, "load": 7.001858624097478}', 'finished', '2026-12-20 16:48:14.03805+09', 'ok', '{"margin": -0.6216672143203628}', '', '2026-12-20 16:48:14.543023+09', 12, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:15.103677+09');
INSERT INTO public.evaluations VALUES ('0149f965a8684d8f8ec040a29fd8c3f0', '49adbc0aaebb41b2bf247e7a30271d98', 13, '[-2.439679388475822, 1.6372535387782623]', '{"strength": 6.340480917286267, "load": 6.637253538778262}', 'finished', '2026-12-20 16:48:16.025219+09', 'ok', '{"margin": -0.29677262149199546}', '', '2026-12-20 16:48:16.471418+09', 14, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:17.087699+09');
INSERT INTO public.evaluations VALUES ('cc0cadfc4e5e44929332268153ff1fed', '49adbc0aaebb41b2bf247e7a30271d98', 14, '[-2.517924620968004, 1.285219505874404]', '{"strength": 6.223113068547994, "load": 6.285219505874404}', 'finished', '2026-12-20 16:48:17.040128+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-20 16:48:17.396245+09', 15, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:18.072687+09');
INSERT INTO public.evaluations VALUES ('f4c01f99f21647f2bf5b24b89451dd88', '49adbc0aaebb41b2bf247e7a30271d98', 16, '[-1.6203203625425568, 3.838134816480079]', '{"strength": 7.569519456186165, "load": 8.838134816480078}', 'finished', '2026-12-20 16:48:18.938166+09', 'ok', '{"margin": -1.2686153602939134}', '', '2026-12-20 16:48:19.371163+09', 17, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:19.988404+09');
INSERT INTO public.evaluations VALUES ('435fac74312b49d5b348c92bf9901086', '49adbc0aaebb41b2bf247e7a30271d98', 17, '[2.6309119972102133, 3.238391326558415]', '{"strength": 13.94636799581532, "load": 8.238391326558414}', 'finished', '2026-12-20 16:48:20.086816+09', 'ok', '{"margin": 5.707976669256906}', '', '2026-12-20 16:48:20.631427+09', 18, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:21.173239+09');
INSERT INTO public.evaluations VALUES ('ba87a56c203247bbb45636e5e876c503', '49adbc0aaebb41b2bf247e7a30271d98', 18, '[4.173513643115488, 0.24629752214870723]', '{"strength": 16.260270464673233, "load": 5.246297522148708}', 'finished', '2026-12-20 16:48:21.174324+09', 'ok', '{"margin": 11.013972942524525}', '', '2026-12-20 16:48:21.527307+09', 19, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:22.217565+09');
INSERT INTO public.evaluations VALUES ('0c4b1d4e37a94e2982fbb6ac5842f4c3', '0b51f4ed2f09425ba1583afc57b90cfb', 1, '[0.0, 0.0]', '{"strength": 10.0, "load": 5.0}', 'finished', '2026-12-20 16:48:26.029145+09', 'ok', '{"margin": 5.0}', '', '2026-12-20 16:48:28.747368+09', 2, 0, 0, false, NULL, NULL, 0, '2026-12-20 16:48:26.029145+09');
INSERT INTO public.evaluations VALUES ('8467a6081db84a16a46296ded8525311', '49adbc0aaebb41b2bf247e7a30271d98', 19, '[-1.6064673124752435, 2.709485013618378]', '{"strength": 7.590299031287135, "load": 7.709485013618378}', 'finished', '2026-12-20 16:48:22.228057+09', 'ok', '{"margin": -0.11918598233124378}', '', '2026-12-20 16:48:22.525563+09', 20, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:23.259858+09');
INSERT INTO public.evaluations VALUES ('cb2f6f7195e44685851ad985f16abea9', '49adbc0aaebb41b2bf247e7a30271d98', 20, '[-1.3055277827167444, 3.0756509708387485]', '{"strength": 8.041708325924883, "load": 8.075650970838748}', 'finished', '2026-12-20 16:48:22.953045+09', 'ok', '{"margin": -0.03394264491386423}', '', '2026-12-20 16:48:23.28278+09', 21, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:23.984974+09');
INSERT INTO public.evaluations VALUES ('3ef0e76ef1184531b40646bd95155e8a', '0b51f4ed2f09425ba1583afc57b90cfb', 2, '[0.7799256551273145, 3.8212191735719934]', '{"strength": 11.169888482690972, "load": 8.821219173571993}', 'finished', '2026-12-20 16:48:28.839242+09', 'ok', '{"margin": 2.3486693091189785}', '', '2026-12-20 16:48:29.33437+09', 3, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:29.852602+09');
INSERT INTO public.evaluations VALUES ('74104fcc9c9c41f9adfffc5356ff87b0', '0b51f4ed2f09425ba1583afc57b90cfb', 3, '[-0.6599370928000353, -3.2333393007147633]', '{"strength": 9.010094360799947, "load": 1.7666606992852367}', 'finished', '2026-12-20 16:48:29.426347+09', 'ok', '{"margin": 7.24343366151471}', '', '2026-12-20 16:48:29.866408+09', 4, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:30.460259+09');
INSERT INTO public.evaluations VALUES ('21dd09e6118041c880b1dd10299df368', '0b51f4ed2f09425ba1583afc57b90cfb', 4, '[3.3684346732821546, -2.9838980967570836]', '{"strength": 15.052652009923232, "load": 2.016101903242916}', 'finished', '2026-12-20 16:48:29.926532+09', 'ok', '{"margin": 13.036550106680316}', '', '2026-12-20 16:48:30.174966+09', 5, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:30.940202+09');
INSERT INTO public.evaluations VALUES ('f545ab985c2b4a83b32779e496e44b05', '0b51f4ed2f09425ba1583afc57b90cfb', 5, '[-3.983792298020965, -1.3301875530273308]', '{"strength": 4.02431155296855, "load": 3.669812446972669}', 'finished', '2026-12-20 16:48:30.249077+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-20 16:48:30.641573+09', 6, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:31.290109+09');
INSERT INTO public.evaluations VALUES ('035ce4cf4e034b1293746a85f9dfcdaa', '0b51f4ed2f09425ba1583afc57b90cfb', 6, '[3.4146791125893983, 1.1401607597377121]', '{"strength": 15.122018668884099, "load": 6.140160759737713}', 'finished', '2026-12-20 16:48:30.697059+09', 'ok', '{"margin": 8.981857909146386}', '', '2026-12-20 16:48:31.026031+09', 7, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:31.721269+09');
INSERT INTO public.evaluations VALUES ('aa45c61415d24b6db82d0072d8a1e0d8', '0b51f4ed2f09425ba1583afc57b90cfb', 7, '[-2.2456231155214366, 1.9892653978380557]', '{"strength": 6.631565326717846, "load": 6.9892653978380554}', 'finished', '2026-12-20 16:48:31.074541+09', 'ok', '{"margin": -0.35770007112020963}', '', '2026-12-20 16:48:31.458671+09', 8, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:32.095685+09');
INSERT INTO public.evaluations VALUES ('88d491f191854821a6fd10164309fd76', '0b51f4ed2f09425ba1583afc57b90cfb', 8, '[-3.432260579663321, 0.9573782937630069]', '{"strength": 4.851609130505017, "load": 5.957378293763007}', 'finished', '2026-12-20 16:48:31.871356+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-20 16:48:32.159074+09', 9, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:32.901883+09');
INSERT INTO public.evaluations VALUES ('d845bf4c3919440493afd3a969eced92', '0b51f4ed2f09425ba1583afc57b90cfb', 11, '[-2.4276444734732996, 1.76131992071641]', '{"strength": 6.358533289790051, "load": 6.76131992071641}', 'finished', '2026-12-20 16:48:34.284083+09', 'ok', '{"margin": -0.402786630926359}', '', '2026-12-20 16:48:34.599602+09', 12, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:35.304294+09');
INSERT INTO public.evaluations VALUES ('f8dbf4a74f764a74a3450a9bb8f616f4', '0b51f4ed2f09425ba1583afc57b90cfb', 9, '[-2.8151178816427764, 1.4094629762768864]', '{"strength": 5.777323177535836, "load": 6.409462976276886}', 'finished', '2026-12-20 16:48:32.478172+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-20 16:48:32.917508+09', 10, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:33.501873+09');
INSERT INTO public.evaluations VALUES ('daf8ab42378942a89e16d0c9bd30c3c3', '0b51f4ed2f09425ba1583afc57b90cfb', 10, '[-2.5826632545859103, 1.8388079728128175]', '{"strength": 6.1260051181211335, "load": 6.838807972812818}', 'finished', '2026-12-20 16:48:33.452565+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-20 16:48:33.802485+09', 11, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:34.476749+09');
INSERT INTO public.evaluations VALUES ('27f98b1c0a624a58a41f6c1b9d1f42bf', '0b51f4ed2f09425ba1583afc57b90cfb', 12, '[-2.5186076607273513, 1.5657242227848958]', '{"strength": 6.222088508908973, "load": 6.565724222784896}', 'running', '2026-12-20 16:48:34.993986+09', NULL, '{}', '', NULL, NULL, 0, 0, false, NULL, NULL, 1, '2026-12-20 16:48:36.015755+09');


INSERT INTO public.offers VALUES ('87e4e814ab1c4e369b21a746eaed0d60', 'beam', '8089d69fbd8a69c8a0295af1da5aab147d1e12ac7b8f7f11565074895cd89ea0', NULL, '2026-12-20 16:48:22.99851+09', 0, 0, NULL, NULL, '');
INSERT INTO public.offers VALUES ('7a400799bfe646188f7f30016a2bba73', 'beam', 'be5596fa858aaffa2ba602e6440de090a1e26935ed4b27759e00ad0875c25b31', NULL, '2026-12-20 16:48:34.312942+09', 0, 0, NULL, NULL, '');


INSERT INTO public.studies VALUES ('0b51f4ed2f09425ba1583afc57b90cfb', 'bcef2f73650c478a8c07b8f0e1179795', 'unfinished', '{"name": "unfinished", "variables": {"strength": {"distribution": "normal", "mean": 10.0, "sd": 1.5}, "load": {"distribution": "normal", "mean": 5.0, "sd": 1.0}}, "correlations": [], "model": {"name": "beam", "fingerprint": "be5596fa858aaffa2ba602e6440de090a1e26935ed4b27759e00ad0875c25b31"}, "failure": "margin < 0", "method": {"name": "auto", "extra_probes": 0}, "accuracy": 0.1, "max_evaluations": 500, "seed": 1, "on_incompatible": "condition", "on_non_converged": "impute"}', 'beam', 'be5596fa858aaffa2ba602e6440de090a1e26935ed4b27759e00ad0875c25b31', 500, 'running', NULL, '2026-12-20 16:48:25.824361+09', 12, 12, 0, false, 12, '{"steps": 12, "memories": [{"hypotheses": {"difference/normal/squared_exponential": {"theta": [-4.809915104161477, 0.20557936044155567, -11.6574101326532, 4.1805167108485595, 4.282515417981609], "behind": 0.0, "fitted": 7}, "difference/normal/matern_52": {"theta": [-5.30995332664626, 0.20765055274285205, -11.62230211370075, 4.377577298376273, 4.480849437181758], "behind": 1.466174802063641, "fitted": 7}, "difference/normal/matern_32": {"theta": [-6.690149260470059, 0.21078848121176064, -11.521135835292561, 4.152534374679724, 4.248513563633037], "behind": 3.6188393773148206, "fitted": 7}}, "errors": [-2.7001840820577868e-06], "alarms": [], "seen": 7}], "centres": [[-1.9492151022721902, 2.606337350543632], [1.669570754738749, 0.35890843903591696], [-3.5624788193705, -0.07753541335495504], [-1.4904699662137537, 3.331185024758507], [-2.482070273545999, 1.6834371218559991], [-2.310826059347674, 2.2134913907146943], [-0.10093609265321193, -1.4374908939630273], [-1.185093437647191, 0.6168739095763566], [-1.6689522258749776, -1.0732333476487055], [1.5644929916814647, -1.5754666808201], [-2.9883769156121884, 0.9014036323203065], [0.2594452152569945, -0.02267838369130462]], "challenges": {"pf": 0.0, "reach": 0.0, "probes": [], "checks": [], "leads": [], "all_probes": []}, "excused": 0}', 0.35041446600007475, 0.2736143662815362, '2026-12-20 16:48:35.038577+09', 24, NULL);
INSERT INTO public.studies VALUES ('49adbc0aaebb41b2bf247e7a30271d98', '15ea0744e2e4411e8dc6b38c82f619e4', 'converged', '{"name": "converged", "variables": {"strength": {"distribution": "normal", "mean": 10.0, "sd": 1.5}, "load": {"distribution": "normal", "mean": 5.0, "sd": 1.0}}, "correlations": [], "model": {"name": "beam", "fingerprint": "8089d69fbd8a69c8a0295af1da5aab147d1e12ac7b8f7f11565074895cd89ea0"}, "failure": "margin < 0", "method": {"name": "auto", "extra_probes": 0}, "accuracy": 0.2, "max_evaluations": 500, "seed": 1, "on_incompatible": "condition", "on_non_converged": "impute"}', 'beam', '8089d69fbd8a69c8a0295af1da5aab147d1e12ac7b8f7f11565074895cd89ea0', 500, 'converged', NULL, '2026-12-20 16:47:55.350886+09', 21, 21, 1, true, 21, '{"steps": 21, "memories": [{"hypotheses": {"difference/normal/squared_exponential": {"theta": [-4.967751168288944, 0.09614097521972331, -12.392807456396904, 4.240768510249045, 4.3596811177707275], "behind": 0.0, "fitted": 13}, "difference/normal/matern_52": {"theta": [-5.525153808039048, 0.09786763496847706, -12.392807456396904, 4.424238393618843, 4.541952118079007], "behind": 1.5024894770867263, "fitted": 13}, "difference/normal/matern_32": {"theta": [-7.062122231353237, 0.10262354404187479, -12.37746670126926, 4.241814658841358, 4.353522636573787], "behind": 3.882757633715272, "fitted": 13}}, "errors": [6.473206641139683e-06, 2.6510269961146834e-06, 1.8569861544460195e-05, 1.1499130002665494e-05, 6.46722272297261e-06, 9.532454827141134e-06, -1.4642544765388016e-06, -1.2718634703743825e-06], "alarms": [], "seen": 13}], "centres": [[-2.6514951296157516, 1.3052637379904226], [-2.319735475493037, 1.9839383173704122], [-1.8757545266805826, 2.591413514817453], [0.5476162662755116, -1.6870331193594408], [-3.444626894253726, 0.43340280633339506], [-0.20092608786218538, 0.23546545039324934], [-1.926817351589706, -0.2398817376649479], [1.1031178005629216, 0.6120984494517666], [-2.49849952023877, 2.5328427476578805], [-0.8987353871495009, -1.0060521489660819], [-1.611145696738438, 3.311333554987619], [-1.908562206949374, -1.4887568925373686]], "challenges": {"pf": 0.0012719916452338777, "reach": 4.176082017680197, "probes": [[-0.7482941613182422, -4.108493259886029], [-1.6203203625425568, 3.838134816480079], [2.6309119972102133, 3.238391326558415], [4.173513643115488, 0.24629752214870723]], "checks": [[-1.6064673124752435, 2.709485013618378], [-1.3055277827167444, 3.0756509708387485]], "leads": [], "all_probes": [[-0.7482941613182422, -4.108493259886029], [-1.6203203625425568, 3.838134816480079], [2.6309119972102133, 3.238391326558415], [4.173513643115488, 0.24629752214870723]]}, "excused": 0}', 1.042125505000513, 0.2777549967884212, '2026-12-20 16:48:22.99851+09', 42, NULL);


INSERT INTO public.tokens VALUES ('494b26e36df8469a8284983e67a53ed6', '4239de267d3739ee34f3b2a963cdfe60142dcf801fcd845ebb467dfc0ece0eff', 'engineer', '', '2026-12-20 16:47:32.526024+09', NULL);
INSERT INTO public.tokens VALUES ('370e5fa82057457a899a1761242f6df0', '2eae054bf7a4785f76398c357a29093cef8b333d6b0b193a334b0559f84cdbce', 'worker', '', '2026-12-20 16:47:35.947811+09', NULL);


INSERT INTO public.workers VALUES ('87e4e814ab1c4e369b21a746eaed0d60', 'worker-1', 1, true, NULL, '2026-12-20 16:48:01.962507+09', '2026-12-20 16:48:25.306141+09', '2026-12-20 16:50:25.306141+09');
INSERT INTO public.workers VALUES ('7a400799bfe646188f7f30016a2bba73', 'worker-1', 1, false, NULL, '2026-12-20 16:48:28.410349+09', '2026-12-20 16:48:33.434979+09', '2026-12-20 16:50:33.434979+09');


ALTER TABLE ONLY public.alembic_version
    ADD CONSTRAINT alembic_version_pkc PRIMARY KEY (version_num);


ALTER TABLE ONLY public.attempts
    ADD CONSTRAINT pk_attempts PRIMARY KEY (id);


ALTER TABLE ONLY public.estimates
    ADD CONSTRAINT pk_estimates PRIMARY KEY (study_id, step);


ALTER TABLE ONLY public.evaluations
    ADD CONSTRAINT pk_evaluations PRIMARY KEY (id);


ALTER TABLE ONLY public.offers
    ADD CONSTRAINT pk_offers PRIMARY KEY (worker_id, model);


ALTER TABLE ONLY public.studies
    ADD CONSTRAINT pk_studies PRIMARY KEY (id);


ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT pk_tokens PRIMARY KEY (id);


ALTER TABLE ONLY public.workers
    ADD CONSTRAINT pk_workers PRIMARY KEY (id);


ALTER TABLE ONLY public.evaluations
    ADD CONSTRAINT uq_evaluations_study_id_number UNIQUE (study_id, number);


ALTER TABLE ONLY public.studies
    ADD CONSTRAINT uq_studies_key UNIQUE (key);


ALTER TABLE ONLY public.tokens
    ADD CONSTRAINT uq_tokens_digest UNIQUE (digest);


CREATE INDEX ix_attempts_evaluation_id ON public.attempts USING btree (evaluation_id);


CREATE INDEX ix_attempts_state ON public.attempts USING btree (state);


CREATE INDEX ix_evaluations_state ON public.evaluations USING btree (state);


CREATE INDEX ix_evaluations_study_id_state ON public.evaluations USING btree (study_id, state);


CREATE INDEX ix_studies_created_at ON public.studies USING btree (created_at);


CREATE INDEX ix_studies_status ON public.studies USING btree (status);


CREATE INDEX ix_workers_alive_until ON public.workers USING btree (alive_until);


ALTER TABLE ONLY public.attempts
    ADD CONSTRAINT fk_attempts_evaluation_id FOREIGN KEY (evaluation_id) REFERENCES public.evaluations(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.attempts
    ADD CONSTRAINT fk_attempts_worker_id FOREIGN KEY (worker_id) REFERENCES public.workers(id);


ALTER TABLE ONLY public.estimates
    ADD CONSTRAINT fk_estimates_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.evaluations
    ADD CONSTRAINT fk_evaluations_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.offers
    ADD CONSTRAINT fk_offers_worker_id FOREIGN KEY (worker_id) REFERENCES public.workers(id) ON DELETE CASCADE;


ALTER TABLE ONLY public.workers
    ADD CONSTRAINT fk_workers_study_id FOREIGN KEY (study_id) REFERENCES public.studies(id) ON DELETE SET NULL;
