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
    digest text NOT NULL,
    source text,
    state text NOT NULL,
    created_at timestamp with time zone NOT NULL,
    outcome text,
    outputs json NOT NULL,
    reason text NOT NULL,
    finished_at timestamp with time zone,
    finish_order integer,
    place integer,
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
    target_beta double precision,
    family text NOT NULL,
    fresh boolean NOT NULL,
    origin json,
    verification json,
    file text,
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


INSERT INTO public.attempts VALUES ('24b94142fd434a3ca1124e2be6092e5c', '478c02b99afd46d1bc8e6e685f2078b2', '9933f3ecf77a45448de1d5980188a419', 'reported', '2026-12-21 12:23:17.303064+09', '2026-12-21 12:25:17.303064+09', '2026-12-21 12:23:17.522706+09', 'ok', NULL, '', '', 0.16853206299992962);
INSERT INTO public.attempts VALUES ('2588ed270a30402aa951e31a33750f66', '0578fb2123a04826b49393fd8b720f00', '9933f3ecf77a45448de1d5980188a419', 'reported', '2026-12-21 12:23:17.615442+09', '2026-12-21 12:25:17.615442+09', '2026-12-21 12:23:17.778176+09', NULL, 'crash', 'the solver exited with code 139: bad element 17: φ < 0', 'bad element 17: φ < 0
', 0.13376188399979583);
INSERT INTO public.attempts VALUES ('bd83b1459a3e4287a63205b8c656b1e7', '0578fb2123a04826b49393fd8b720f00', '9933f3ecf77a45448de1d5980188a419', 'reported', '2026-12-21 12:23:17.79148+09', '2026-12-21 12:25:17.79148+09', '2026-12-21 12:23:17.938152+09', 'ok', NULL, '', '', 0.12922040100011145);
INSERT INTO public.attempts VALUES ('977b91acb2554c9293bcc9cdbbf93c7c', 'd2c2a7ec1abe4e7c970129bf35b36b34', '9933f3ecf77a45448de1d5980188a419', 'reported', '2026-12-21 12:23:18.017466+09', '2026-12-21 12:25:18.017466+09', '2026-12-21 12:23:18.169715+09', 'ok', NULL, '', '', 0.13350502200000847);
INSERT INTO public.attempts VALUES ('42a81fb97c76423299757f88c2f27c55', '1850f86673b04e0080aa85f9f2d23671', '9933f3ecf77a45448de1d5980188a419', 'reported', '2026-12-21 12:23:18.218981+09', '2026-12-21 12:25:18.218981+09', '2026-12-21 12:23:18.403655+09', 'non_converged', NULL, 'the solver''s residual grows', '', 0.15566101600006732);
INSERT INTO public.attempts VALUES ('e34212dd6447484d894ad27ad18199d0', '68bf47d43e4a4f6780a270d5423865b5', '9933f3ecf77a45448de1d5980188a419', 'reported', '2026-12-21 12:23:18.473174+09', '2026-12-21 12:25:18.473174+09', '2026-12-21 12:23:18.646152+09', 'incompatible', NULL, 'collapse under own weight', '', 0.156701656000223);
INSERT INTO public.attempts VALUES ('ef632ec9b9cf472d963168dc62eec566', '5d8c5ba144cb4b35b9d7cae60c3cfd5f', '9933f3ecf77a45448de1d5980188a419', 'reported', '2026-12-21 12:23:18.724811+09', '2026-12-21 12:25:18.724811+09', '2026-12-21 12:23:18.878855+09', 'ok', NULL, '', '', 0.13310695900008795);
INSERT INTO public.attempts VALUES ('31853c4bc8bb4d08827ed00831da12fd', '8b42beca973149fa89f7c4b7fe04a60b', '9933f3ecf77a45448de1d5980188a419', 'reported', '2026-12-21 12:23:18.929721+09', '2026-12-21 12:25:18.929721+09', '2026-12-21 12:23:19.086191+09', 'ok', NULL, '', '', 0.13949417999992875);
INSERT INTO public.attempts VALUES ('9dffd8708dd942a5bae72d999ed2f0b9', 'a2c06294a2ee44278ebde5a4949104ea', '9933f3ecf77a45448de1d5980188a419', 'reported', '2026-12-21 12:23:19.404337+09', '2026-12-21 12:25:19.404337+09', '2026-12-21 12:23:19.562505+09', 'incompatible', NULL, 'collapse under own weight', '', 0.13360580100015795);
INSERT INTO public.attempts VALUES ('f84eb6b9a9fe42dfb619f588ba0a8b54', 'eb290a70c6aa4f17a050210c2e6a0334', '9933f3ecf77a45448de1d5980188a419', 'reported', '2026-12-21 12:23:19.801764+09', '2026-12-21 12:25:19.801764+09', '2026-12-21 12:23:19.929142+09', 'incompatible', NULL, 'collapse under own weight', '', 0.110529311999926);
INSERT INTO public.attempts VALUES ('a242f9a7199b44e4b0eb3367f189363b', 'a22f4ba8a2cd4b52a274228a46a6a262', '9933f3ecf77a45448de1d5980188a419', 'reported', '2026-12-21 12:23:20.111697+09', '2026-12-21 12:25:20.111697+09', '2026-12-21 12:23:20.266008+09', 'incompatible', NULL, 'collapse under own weight', '', 0.12909137999986342);
INSERT INTO public.attempts VALUES ('4349a349241f4bc5a8328f10cd28c235', '0b183df22fd248edb7b14c38f0170df4', '9933f3ecf77a45448de1d5980188a419', 'reported', '2026-12-21 12:23:20.479337+09', '2026-12-21 12:25:20.479337+09', '2026-12-21 12:23:20.633619+09', 'ok', NULL, '', '', 0.14123973000005208);
INSERT INTO public.attempts VALUES ('e24513450dad44bb8e86385e7f0b4d1d', '82f064cc540c4a0bb5e9837b1f1d3119', '9933f3ecf77a45448de1d5980188a419', 'reported', '2026-12-21 12:23:20.869414+09', '2026-12-21 12:25:20.869414+09', '2026-12-21 12:23:21.028446+09', 'incompatible', NULL, 'collapse under own weight', '', 0.1423805290000928);
INSERT INTO public.attempts VALUES ('87d48e2299324135923c4ba1db74c128', 'a788f2d216734a819a626891807f1c30', '9933f3ecf77a45448de1d5980188a419', 'reported', '2026-12-21 12:23:21.296052+09', '2026-12-21 12:25:21.296052+09', '2026-12-21 12:23:21.433617+09', 'ok', NULL, '', '', 0.12101957300001231);
INSERT INTO public.attempts VALUES ('29cae561f48c43a1855443b0c001acf6', 'ebb69c55333b4c1caa41e23e24099082', '9933f3ecf77a45448de1d5980188a419', 'reported', '2026-12-21 12:23:21.657109+09', '2026-12-21 12:25:21.657109+09', '2026-12-21 12:23:21.821832+09', 'incompatible', NULL, 'collapse under own weight', '', 0.14675256500004252);
INSERT INTO public.attempts VALUES ('ab9ec8a62a814c888500bdd72a0506d4', '9867834961cd477b946c5544673b7d7c', '9933f3ecf77a45448de1d5980188a419', 'reported', '2026-12-21 12:23:22.064028+09', '2026-12-21 12:25:22.064028+09', '2026-12-21 12:23:22.169701+09', 'ok', NULL, '', '', 0.08447362599963526);
INSERT INTO public.attempts VALUES ('8d20b56bec8a4866bc6cba0742819242', 'fe4cdc1ca1a64744a4f94732ad0f0f64', '9933f3ecf77a45448de1d5980188a419', 'reported', '2026-12-21 12:23:22.354518+09', '2026-12-21 12:25:22.354518+09', '2026-12-21 12:23:22.501986+09', 'ok', NULL, '', '', 0.1323041440000452);
INSERT INTO public.attempts VALUES ('886ac483395d4c78b2e386abd72652fa', '08c7936d3a074b4ca07db58d7207a637', '9933f3ecf77a45448de1d5980188a419', 'reported', '2026-12-21 12:23:22.731611+09', '2026-12-21 12:25:22.731611+09', '2026-12-21 12:23:22.852652+09', 'ok', NULL, '', '', 0.10129158100016866);
INSERT INTO public.attempts VALUES ('e75d65eb4e414a8e9f628723f2f89543', 'e23b70a4e08c4557a2c775d8734d8553', '9933f3ecf77a45448de1d5980188a419', 'reported', '2026-12-21 12:23:23.046912+09', '2026-12-21 12:25:23.046912+09', '2026-12-21 12:23:23.205952+09', 'ok', NULL, '', '', 0.13362965799979065);
INSERT INTO public.attempts VALUES ('7c75b32502ca4ccf8c7ee1858c70627d', '255949be3de14b8287fcc19f65db0263', '9933f3ecf77a45448de1d5980188a419', 'reported', '2026-12-21 12:23:23.445723+09', '2026-12-21 12:25:23.445723+09', '2026-12-21 12:23:23.609813+09', 'ok', NULL, '', '', 0.1451502170002641);
INSERT INTO public.attempts VALUES ('9939b4827c624994b9fcc557ea0bf522', 'd602fcf1f4d64d68a4345a5d409e8dcb', '9933f3ecf77a45448de1d5980188a419', 'reported', '2026-12-21 12:23:23.780964+09', '2026-12-21 12:25:23.780964+09', '2026-12-21 12:23:23.917444+09', 'ok', NULL, '', '', 0.11531508400003077);
INSERT INTO public.attempts VALUES ('49668a9a7d0946dba01ccd4d686bda25', 'ee7a3a504400442b9229a4636188a883', '125791d70db54654b3fea12f31b08f5f', 'reported', '2026-12-21 12:23:26.345106+09', '2026-12-21 12:25:26.345106+09', '2026-12-21 12:23:26.498144+09', 'ok', NULL, '', '', 0.13398852499994973);
INSERT INTO public.attempts VALUES ('c5557cbd320d4cc2a129dd31a3bf4429', 'a414ba9200004a81b5a201137df93f9b', '125791d70db54654b3fea12f31b08f5f', 'reported', '2026-12-21 12:23:26.554294+09', '2026-12-21 12:25:26.554294+09', '2026-12-21 12:23:26.700419+09', 'ok', NULL, '', '', 0.13351772099986192);
INSERT INTO public.attempts VALUES ('c714b101c1e7439398d3d4382f607470', '75e022d79a954f50b8e8e3f24aa9c440', '125791d70db54654b3fea12f31b08f5f', 'reported', '2026-12-21 12:23:26.758179+09', '2026-12-21 12:25:26.758179+09', '2026-12-21 12:23:26.914167+09', 'ok', NULL, '', '', 0.13763479099998221);
INSERT INTO public.attempts VALUES ('edc073b405604b40acad1effed5b1542', 'c7bb8c2294d14f5fb71e10a2c33c2f16', '125791d70db54654b3fea12f31b08f5f', 'reported', '2026-12-21 12:23:26.962029+09', '2026-12-21 12:25:26.962029+09', '2026-12-21 12:23:27.122053+09', 'ok', NULL, '', '', 0.13160296000023664);
INSERT INTO public.attempts VALUES ('d6e030e625c247348d8416330f47cfa9', '0d0826606bfb4af2b76da8fa3ed558e5', '125791d70db54654b3fea12f31b08f5f', 'reported', '2026-12-21 12:23:27.170975+09', '2026-12-21 12:25:27.170975+09', '2026-12-21 12:23:27.317821+09', 'incompatible', NULL, 'collapse under own weight', '', 0.13228341299964086);
INSERT INTO public.attempts VALUES ('be2cee011f42492faecdda096d26800e', '428a7943676c4f90a70a01ec9aecaa3a', '125791d70db54654b3fea12f31b08f5f', 'reported', '2026-12-21 12:23:27.357146+09', '2026-12-21 12:25:27.357146+09', '2026-12-21 12:23:27.506764+09', 'ok', NULL, '', '', 0.131612863999635);
INSERT INTO public.attempts VALUES ('e824137a6b314af2a25e60b2b97783c3', '85325874b55143e5be6021f0c7c953a7', '125791d70db54654b3fea12f31b08f5f', 'reported', '2026-12-21 12:23:27.5605+09', '2026-12-21 12:25:27.5605+09', '2026-12-21 12:23:27.694718+09', 'ok', NULL, '', '', 0.11856620499975179);
INSERT INTO public.attempts VALUES ('8262e9c8beeb44059c338a837512a96b', '4368c14c55bb47408984647c537a89cb', '125791d70db54654b3fea12f31b08f5f', 'reported', '2026-12-21 12:23:27.896467+09', '2026-12-21 12:25:27.896467+09', '2026-12-21 12:23:28.050035+09', 'incompatible', NULL, 'collapse under own weight', '', 0.12521456600006786);
INSERT INTO public.attempts VALUES ('b7f4685c88604991abddfb88a32c39c7', '13f7993672fb4aa9884acd691c603b7c', '125791d70db54654b3fea12f31b08f5f', 'reported', '2026-12-21 12:23:28.23444+09', '2026-12-21 12:25:28.23444+09', '2026-12-21 12:23:28.381593+09', 'incompatible', NULL, 'collapse under own weight', '', 0.13219099499974618);
INSERT INTO public.attempts VALUES ('18194ee6c5a44f2c99fcd8ef18f63e70', 'bcce3d733b0f4d5891dff9169c49e9f8', '125791d70db54654b3fea12f31b08f5f', 'reported', '2026-12-21 12:23:28.544512+09', '2026-12-21 12:25:28.544512+09', '2026-12-21 12:23:28.697349+09', 'incompatible', NULL, 'collapse under own weight', '', 0.1354982799998652);
INSERT INTO public.attempts VALUES ('d718ae77d4e14d589fea22033e72d1ba', 'fe4b3aa8b3fe4daebea0db176788ad69', '125791d70db54654b3fea12f31b08f5f', 'reported', '2026-12-21 12:23:28.885846+09', '2026-12-21 12:25:28.885846+09', '2026-12-21 12:23:29.06547+09', 'ok', NULL, '', '', 0.16467422300002);
INSERT INTO public.attempts VALUES ('604ad3356442479a9218385d3e526765', '2f3fbf3c689b48248406112361c025cb', '125791d70db54654b3fea12f31b08f5f', 'running', '2026-12-21 12:23:29.362972+09', '2026-12-21 12:25:29.362972+09', NULL, NULL, NULL, '', '', NULL);


INSERT INTO public.estimates VALUES ('9e4a4b3094ae4fa0acfbc3b261b4a417', 1, 0, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:23:17.245745+09');
INSERT INTO public.estimates VALUES ('9e4a4b3094ae4fa0acfbc3b261b4a417', 2, 1, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:23:17.578438+09');
INSERT INTO public.estimates VALUES ('9e4a4b3094ae4fa0acfbc3b261b4a417', 3, 2, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:23:17.981956+09');
INSERT INTO public.estimates VALUES ('9e4a4b3094ae4fa0acfbc3b261b4a417', 4, 3, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:23:18.192273+09');
INSERT INTO public.estimates VALUES ('9e4a4b3094ae4fa0acfbc3b261b4a417', 5, 4, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:23:18.439798+09');
INSERT INTO public.estimates VALUES ('9e4a4b3094ae4fa0acfbc3b261b4a417', 6, 5, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:23:18.683931+09');
INSERT INTO public.estimates VALUES ('9e4a4b3094ae4fa0acfbc3b261b4a417', 7, 6, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:23:18.906083+09');
INSERT INTO public.estimates VALUES ('9e4a4b3094ae4fa0acfbc3b261b4a417', 8, 7, '{"pf": 0.0026127762212264966, "pf_interval": [0.0001552753914162559, 0.0035755284277253848], "beta": 2.7927904925295106, "beta_interval": [2.689726647751141, 3.6063361602844455], "pf_imputed": 0.0027857208702497605, "p_incompatible": 0.004023922330660333, "p_incompatible_interval": [0.0, 0.5080105985820985], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["A region of probability near 0.0006 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:23:19.386511+09');
INSERT INTO public.estimates VALUES ('9e4a4b3094ae4fa0acfbc3b261b4a417', 9, 8, '{"pf": 0.001825714359781255, "pf_interval": [0.00025857557305707286, 0.002651415054644265], "beta": 2.9068031737326487, "beta_interval": [2.7880381355187596, 3.4717118295176723], "pf_imputed": 0.0027139018084226334, "p_incompatible": 0.00511821212382527, "p_incompatible_interval": [0.0, 0.3031793081511512], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 33% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0008 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:23:19.778364+09');
INSERT INTO public.estimates VALUES ('9e4a4b3094ae4fa0acfbc3b261b4a417', 10, 9, '{"pf": 0.0014317784006835383, "pf_interval": [0.00034822349268759747, 0.0023764463423569596], "beta": 2.9820174462401066, "beta_interval": [2.8233212105575607, 3.3909740363933376], "pf_imputed": 0.0027984130708664802, "p_incompatible": 0.010085403589271725, "p_incompatible_interval": [0.0007724064916695132, 0.29975628467680493], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 49% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0006 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:23:20.092275+09');
INSERT INTO public.estimates VALUES ('9e4a4b3094ae4fa0acfbc3b261b4a417', 11, 10, '{"pf": 0.0011066548308492222, "pf_interval": [0.0005964145311293646, 0.0019413455916472515], "beta": 3.0600081531381647, "beta_interval": [2.887538473664868, 3.240589295126662], "pf_imputed": 0.0027043026957013915, "p_incompatible": 0.012466266773488163, "p_incompatible_interval": [0.0006565013116543157, 0.2902356718565942], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 60% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0007 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:23:20.46252+09');
INSERT INTO public.estimates VALUES ('9e4a4b3094ae4fa0acfbc3b261b4a417', 12, 11, '{"pf": 0.0012299575597921088, "pf_interval": [0.0008154450568848852, 0.0023899833486243937], "beta": 3.0282291084059425, "beta_interval": [2.821499802308859, 3.150324851926372], "pf_imputed": 0.002734072411724843, "p_incompatible": 0.030730256335986812, "p_incompatible_interval": [0.0013419277612802475, 0.5506216549431089], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 56% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0005 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:23:20.850074+09');
INSERT INTO public.estimates VALUES ('1a22009a4dd14d2eb1f9e3deca6af593', 1, 0, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:23:25.310039+09');
INSERT INTO public.estimates VALUES ('9e4a4b3094ae4fa0acfbc3b261b4a417', 13, 12, '{"pf": 0.001259486779155748, "pf_interval": [0.000972868165357461, 0.0017443429100202487], "beta": 3.021052889595953, "beta_interval": [2.921036830885413, 3.098392367058107], "pf_imputed": 0.002804659034940436, "p_incompatible": 0.014311090306170149, "p_incompatible_interval": [0.000624424344417266, 0.31189367218006586], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 56% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0006 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:23:21.270367+09');
INSERT INTO public.estimates VALUES ('9e4a4b3094ae4fa0acfbc3b261b4a417', 14, 13, '{"pf": 0.001236387984191976, "pf_interval": [0.0010305110452098422, 0.0017035641058375697], "beta": 3.026653056852176, "beta_interval": [2.928398713279054, 3.0812951931450585], "pf_imputed": 0.0027488874005767833, "p_incompatible": 0.007767834047653963, "p_incompatible_interval": [0.0, 0.11418521864508417], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 55% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0006 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:23:21.63761+09');
INSERT INTO public.estimates VALUES ('9e4a4b3094ae4fa0acfbc3b261b4a417', 15, 14, '{"pf": 0.0012737241222811441, "pf_interval": [0.0010245021240824085, 0.0015048806183537867], "beta": 3.017647750392991, "beta_interval": [2.9667392172834113, 3.083035914590904], "pf_imputed": 0.002763968799637994, "p_incompatible": 0.011432770814498871, "p_incompatible_interval": [0.0024279721259249007, 0.09114658854985751], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 54% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0006 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:23:22.044549+09');
INSERT INTO public.estimates VALUES ('9e4a4b3094ae4fa0acfbc3b261b4a417', 19, 18, '{"pf": 0.001254273714559238, "pf_interval": [0.0010621392500220488, 0.001435771194252026], "beta": 3.0223085074169798, "beta_interval": [2.981164776583183, 3.072283524403044], "pf_imputed": 0.0027489705317402307, "p_incompatible": 0.009956070415065948, "p_incompatible_interval": [0.0018582773649283174, 0.06462494691154556], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 55% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0002 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:23:23.422161+09');
INSERT INTO public.estimates VALUES ('9e4a4b3094ae4fa0acfbc3b261b4a417', 21, 20, '{"pf": 0.0012810943852883468, "pf_interval": [0.0011171150633955567, 0.0014686430242967846], "beta": 3.015898659962035, "beta_interval": [2.974226048259503, 3.0571894567524325], "pf_imputed": 0.0027790050852641015, "p_incompatible": 0.01039070518037324, "p_incompatible_interval": [0.002604855270293436, 0.04755088275163809], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [{"values": {"strength": 6.5384615384465885, "load": 6.538461538463785}, "influence": {"strength": 0.8320502943385754, "load": -0.5547001962241316}, "beta": 2.773500981135685, "share": 1.0000000000000007}], "warnings": ["The incompatible region removes 54% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`."]}', '2026-12-21 12:23:24.394379+09');
INSERT INTO public.estimates VALUES ('1a22009a4dd14d2eb1f9e3deca6af593', 2, 1, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:23:26.529558+09');
INSERT INTO public.estimates VALUES ('1a22009a4dd14d2eb1f9e3deca6af593', 6, 5, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:23:27.339332+09');
INSERT INTO public.estimates VALUES ('1a22009a4dd14d2eb1f9e3deca6af593', 7, 6, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:23:27.533683+09');
INSERT INTO public.estimates VALUES ('1a22009a4dd14d2eb1f9e3deca6af593', 10, 9, '{"pf": 0.0014182900074569253, "pf_interval": [0.00019881339974084673, 0.0022961994118725956], "beta": 2.984914064686541, "beta_interval": [2.8343153564757912, 3.541653916768511], "pf_imputed": 0.0027516590278262383, "p_incompatible": 0.009730943181531362, "p_incompatible_interval": [0.00039178116780201865, 0.20884443129558997], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 49% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`."]}', '2026-12-21 12:23:28.526346+09');
INSERT INTO public.estimates VALUES ('9e4a4b3094ae4fa0acfbc3b261b4a417', 16, 15, '{"pf": 0.0012863212049818193, "pf_interval": [0.0010405312762500614, 0.001548949863341332], "beta": 3.014663814027295, "beta_interval": [2.9578528466917744, 3.0784130413612445], "pf_imputed": 0.0027670323672045107, "p_incompatible": 0.011050779626911266, "p_incompatible_interval": [0.0010534419486429986, 0.06979468730824996], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 54% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0007 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:23:22.338966+09');
INSERT INTO public.estimates VALUES ('9e4a4b3094ae4fa0acfbc3b261b4a417', 17, 16, '{"pf": 0.001260407541707849, "pf_interval": [0.0010664061258595715, 0.0014931457684580593], "beta": 3.020831609021893, "beta_interval": [2.9691455053490494, 3.0710866789119624], "pf_imputed": 0.0027844308490883145, "p_incompatible": 0.010174603550580818, "p_incompatible_interval": [0.001767897582772992, 0.05779231210913483], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 55% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0004 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:23:22.718278+09');
INSERT INTO public.estimates VALUES ('9e4a4b3094ae4fa0acfbc3b261b4a417', 18, 17, '{"pf": 0.0012950082250575853, "pf_interval": [0.0010940389096920453, 0.001511732953729504], "beta": 3.0126216031109676, "beta_interval": [2.96534201674988, 3.0634404048594766], "pf_imputed": 0.0027754987740962753, "p_incompatible": 0.010148070773350781, "p_incompatible_interval": [0.0029086303976748437, 0.06953089550395702], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 54% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0002 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:23:23.028955+09');
INSERT INTO public.estimates VALUES ('9e4a4b3094ae4fa0acfbc3b261b4a417', 20, 19, '{"pf": 0.0012591358054798844, "pf_interval": [0.0010515698753382442, 0.0014933842675379115], "beta": 3.0211372756561192, "beta_interval": [2.969096428453561, 3.0752672967743173], "pf_imputed": 0.00277560099290738, "p_incompatible": 0.010245706537542806, "p_incompatible_interval": [0.0014659402294770229, 0.06592584535991863], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 55% of the failure probability, which is 0.0028 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`.", "A region of probability near 0.0002 where the solver does not converge is taken to be safe. The response there is imputed from the other evaluations. If divergence means collapse in this model, set `on_non_converged: fail`."]}', '2026-12-21 12:23:23.762318+09');
INSERT INTO public.estimates VALUES ('1a22009a4dd14d2eb1f9e3deca6af593', 4, 3, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:23:26.945733+09');
INSERT INTO public.estimates VALUES ('1a22009a4dd14d2eb1f9e3deca6af593', 5, 4, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:23:27.142215+09');
INSERT INTO public.estimates VALUES ('1a22009a4dd14d2eb1f9e3deca6af593', 9, 8, '{"pf": 0.0018584257985504906, "pf_interval": [0.00013642098252082547, 0.0026380682638920076], "beta": 2.901243307785802, "beta_interval": [2.7896726006184114, 3.639807473506589], "pf_imputed": 0.002723289277218847, "p_incompatible": 0.0052804474108363265, "p_incompatible_interval": [0.0, 0.255052173579015], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 32% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`."]}', '2026-12-21 12:23:28.210351+09');
INSERT INTO public.estimates VALUES ('1a22009a4dd14d2eb1f9e3deca6af593', 12, 11, '{"pf": 0.0013050928071788302, "pf_interval": [0.0009513464024337286, 0.0019368277334094119], "beta": 3.010266494715467, "beta_interval": [2.8882713476685558, 3.105015147251297], "pf_imputed": 0.0027295709905426394, "p_incompatible": 0.006335834620965345, "p_incompatible_interval": [0.0007222357169501008, 0.14826080633529315], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 52% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`."]}', '2026-12-21 12:23:29.338742+09');
INSERT INTO public.estimates VALUES ('1a22009a4dd14d2eb1f9e3deca6af593', 3, 2, '{"pf": null, "pf_interval": null, "beta": null, "beta_interval": null, "pf_imputed": null, "p_incompatible": null, "p_incompatible_interval": null, "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:23:26.726516+09');
INSERT INTO public.estimates VALUES ('1a22009a4dd14d2eb1f9e3deca6af593', 8, 7, '{"pf": 0.0026017134208288347, "pf_interval": [0.00020110289725024344, 0.0035167154297450535], "beta": 2.7941628455986076, "beta_interval": [2.6952572383318865, 3.538632222444089], "pf_imputed": 0.002809262188216822, "p_incompatible": 0.00381661224146862, "p_incompatible_interval": [0.00015695662291551098, 0.39527750085084723], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": []}', '2026-12-21 12:23:27.881031+09');
INSERT INTO public.estimates VALUES ('1a22009a4dd14d2eb1f9e3deca6af593', 11, 10, '{"pf": 0.0011425565394368167, "pf_interval": [0.000610860922186034, 0.0021131802374425106], "beta": 3.050433460862913, "beta_interval": [2.8607531027049884, 3.2337597443662514], "pf_imputed": 0.0027139209977881714, "p_incompatible": 0.010118017907565757, "p_incompatible_interval": [0.0005009233174245664, 0.23515222084174944], "pf_prior": null, "pf_prior_interval": null, "updated": {}, "fields": {}, "fragility": [], "leave_one_out": {}, "diagnostics": {}, "design_points": [], "warnings": ["The incompatible region removes 58% of the failure probability, which is 0.0027 with it. pf holds for a structure known to have survived that phase; otherwise set `on_incompatible: fail`."]}', '2026-12-21 12:23:28.851476+09');


INSERT INTO public.evaluations VALUES ('a22f4ba8a2cd4b52a274228a46a6a262', '9e4a4b3094ae4fa0acfbc3b261b4a417', 10, '[-2.5088944874922143, 1.7259741593031839]', '{"strength": 6.236658268761678, "load": 6.725974159303184}', '83d30179aca41f5e41aa303bb69e8be2', NULL, 'finished', '2026-12-21 12:23:20.092275+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 12:23:20.266008+09', 11, 11, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:21.111652+09');
INSERT INTO public.evaluations VALUES ('478c02b99afd46d1bc8e6e685f2078b2', '9e4a4b3094ae4fa0acfbc3b261b4a417', 1, '[0.0, 0.0]', '{"strength": 10.0, "load": 5.0}', '3226293dfca31dfd410ca956015bc3e2', NULL, 'finished', '2026-12-21 12:23:17.245745+09', 'ok', '{"margin": 5.0}', '', '2026-12-21 12:23:17.522706+09', 2, 2, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:18.323535+09');
INSERT INTO public.evaluations VALUES ('5d8c5ba144cb4b35b9d7cae60c3cfd5f', '9e4a4b3094ae4fa0acfbc3b261b4a417', 6, '[3.4146791125893983, 1.1401607597377121]', '{"strength": 15.122018668884099, "load": 6.140160759737713}', '1b2a2a23f400cc5e520d92d85bf64a20', NULL, 'finished', '2026-12-21 12:23:18.683931+09', 'ok', '{"margin": 8.981857909146386}', '', '2026-12-21 12:23:18.878855+09', 7, 7, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:19.694539+09');
INSERT INTO public.evaluations VALUES ('0578fb2123a04826b49393fd8b720f00', '9e4a4b3094ae4fa0acfbc3b261b4a417', 2, '[0.7799256551273145, 3.8212191735719934]', '{"strength": 11.169888482690972, "load": 8.821219173571993}', 'e9d6e505faad7a311aa8cea0ee500d49', NULL, 'finished', '2026-12-21 12:23:17.578438+09', 'ok', '{"margin": 2.3486693091189785}', '', '2026-12-21 12:23:17.938152+09', 3, 3, 1, 0, false, '2026-12-21 12:23:17.778176+09', '9933f3ecf77a45448de1d5980188a419', 1, '2026-12-21 12:23:18.803907+09');
INSERT INTO public.evaluations VALUES ('d2c2a7ec1abe4e7c970129bf35b36b34', '9e4a4b3094ae4fa0acfbc3b261b4a417', 3, '[-0.6599370928000353, -3.2333393007147633]', '{"strength": 9.010094360799947, "load": 1.7666606992852367}', '5513ca86d62d835426bd96d620004970', NULL, 'finished', '2026-12-21 12:23:17.981956+09', 'ok', '{"margin": 7.24343366151471}', '', '2026-12-21 12:23:18.169715+09', 4, 4, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:18.991761+09');
INSERT INTO public.evaluations VALUES ('1850f86673b04e0080aa85f9f2d23671', '9e4a4b3094ae4fa0acfbc3b261b4a417', 4, '[3.368434673282155, -2.983898096757083]', '{"strength": 15.052652009923232, "load": 2.016101903242917}', '4da030e778f10207dfb89d30ecccc1d2', NULL, 'finished', '2026-12-21 12:23:18.192273+09', 'non_converged', '{}', 'the solver''s residual grows', '2026-12-21 12:23:18.403655+09', 5, 5, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:19.200819+09');
INSERT INTO public.evaluations VALUES ('68bf47d43e4a4f6780a270d5423865b5', '9e4a4b3094ae4fa0acfbc3b261b4a417', 5, '[-3.983792298020965, -1.3301875530273308]', '{"strength": 4.02431155296855, "load": 3.669812446972669}', '0f7cf0af99106d207b43f1ab6e4ac4d4', NULL, 'finished', '2026-12-21 12:23:18.439798+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 12:23:18.646152+09', 6, 6, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:19.447439+09');
INSERT INTO public.evaluations VALUES ('8b42beca973149fa89f7c4b7fe04a60b', '9e4a4b3094ae4fa0acfbc3b261b4a417', 7, '[-2.2456231155214366, 1.9892653978380557]', '{"strength": 6.631565326717846, "load": 6.9892653978380554}', '223fc23b483e792d84574cf527290e99', NULL, 'finished', '2026-12-21 12:23:18.906083+09', 'ok', '{"margin": -0.35770007112020963}', '', '2026-12-21 12:23:19.086191+09', 8, 8, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:19.913947+09');
INSERT INTO public.evaluations VALUES ('a2c06294a2ee44278ebde5a4949104ea', '9e4a4b3094ae4fa0acfbc3b261b4a417', 8, '[-3.3035289965458756, 0.9588030600167861]', '{"strength": 5.044706505181186, "load": 5.958803060016786}', '79f7f5513467e4a654e6af06f1ca3e91', NULL, 'finished', '2026-12-21 12:23:19.386511+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 12:23:19.562505+09', 9, 9, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:20.398645+09');
INSERT INTO public.evaluations VALUES ('eb290a70c6aa4f17a050210c2e6a0334', '9e4a4b3094ae4fa0acfbc3b261b4a417', 9, '[-2.7890109741248783, 1.5960682360888634]', '{"strength": 5.816483538812682, "load": 6.596068236088864}', 'a3185d45ef88cfd85c24823ed237d50b', NULL, 'finished', '2026-12-21 12:23:19.778364+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 12:23:19.929142+09', 10, 10, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:20.7966+09');
INSERT INTO public.evaluations VALUES ('0b183df22fd248edb7b14c38f0170df4', '9e4a4b3094ae4fa0acfbc3b261b4a417', 11, '[-2.4132057268152565, 2.001858624097478]', '{"strength": 6.380191409777115, "load": 7.001858624097478}', '7e7c79d479ce5789419963a8a9dde70d', NULL, 'finished', '2026-12-21 12:23:20.46252+09', 'ok', '{"margin": -0.6216672143203628}', '', '2026-12-21 12:23:20.633619+09', 12, 12, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:21.476433+09');
INSERT INTO public.evaluations VALUES ('82f064cc540c4a0bb5e9837b1f1d3119', '9e4a4b3094ae4fa0acfbc3b261b4a417', 12, '[-2.607966887096036, 2.058881941852505]', '{"strength": 6.0880496693559465, "load": 7.058881941852505}', '1bb0bdef24cc4d5a31b3dcdb66a033c3', NULL, 'finished', '2026-12-21 12:23:20.850074+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 12:23:21.028446+09', 13, 13, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:21.864625+09');
INSERT INTO public.evaluations VALUES ('a788f2d216734a819a626891807f1c30', '9e4a4b3094ae4fa0acfbc3b261b4a417', 13, '[-2.439679388475822, 1.6372535387782623]', '{"strength": 6.340480917286267, "load": 6.637253538778262}', 'e324974de940983c1d325290e3e72bb9', NULL, 'finished', '2026-12-21 12:23:21.270367+09', 'ok', '{"margin": -0.29677262149199546}', '', '2026-12-21 12:23:21.433617+09', 14, 14, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:22.287661+09');
INSERT INTO public.evaluations VALUES ('ebb69c55333b4c1caa41e23e24099082', '9e4a4b3094ae4fa0acfbc3b261b4a417', 14, '[-2.517924620968004, 1.2852195058744038]', '{"strength": 6.223113068547994, "load": 6.285219505874403}', '5573fc30059f82b2a9c7b931eb7208f0', NULL, 'finished', '2026-12-21 12:23:21.63761+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 12:23:21.821832+09', 15, 15, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:22.648267+09');
INSERT INTO public.evaluations VALUES ('fe4cdc1ca1a64744a4f94732ad0f0f64', '9e4a4b3094ae4fa0acfbc3b261b4a417', 16, '[-0.6077819782197383, -4.128579583917569]', '{"strength": 9.088327032670392, "load": 0.8714204160824313}', 'b9ce88b09c83f97f5d43942a8e982ec4', NULL, 'finished', '2026-12-21 12:23:22.338966+09', 'ok', '{"margin": 8.216906616587961}', '', '2026-12-21 12:23:22.501986+09', 17, 17, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:23.350943+09');
INSERT INTO public.evaluations VALUES ('9867834961cd477b946c5544673b7d7c', '9e4a4b3094ae4fa0acfbc3b261b4a417', 15, '[-1.4710233820857839, 3.908030518600321]', '{"strength": 7.793464926871325, "load": 8.908030518600322}', '59deb9e87dd3f1f34ca90936f282a7d3', NULL, 'finished', '2026-12-21 12:23:22.044549+09', 'ok', '{"margin": -1.1145655917289972}', '', '2026-12-21 12:23:22.169701+09', 16, 16, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:23.059419+09');
INSERT INTO public.evaluations VALUES ('08c7936d3a074b4ca07db58d7207a637', '9e4a4b3094ae4fa0acfbc3b261b4a417', 17, '[4.174885163961866, 0.1746045267593293]', '{"strength": 16.262327745942798, "load": 5.174604526759329}', '2e64455f0aaa8dbe3ff47dc439c3e045', NULL, 'finished', '2026-12-21 12:23:22.718278+09', 'ok', '{"margin": 11.08772321918347}', '', '2026-12-21 12:23:22.852652+09', 18, 18, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:23.727255+09');
INSERT INTO public.evaluations VALUES ('e23b70a4e08c4557a2c775d8734d8553', '9e4a4b3094ae4fa0acfbc3b261b4a417', 18, '[2.7071434537625647, 3.173462765104632]', '{"strength": 14.060715180643847, "load": 8.173462765104633}', 'd02f388a68944fd9e32b53486c6f9fbf', NULL, 'finished', '2026-12-21 12:23:23.028955+09', 'ok', '{"margin": 5.887252415539214}', '', '2026-12-21 12:23:23.205952+09', 19, 19, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:24.038272+09');
INSERT INTO public.evaluations VALUES ('255949be3de14b8287fcc19f65db0263', '9e4a4b3094ae4fa0acfbc3b261b4a417', 19, '[-1.399580628720054, 3.0185818121106553]', '{"strength": 7.90062905691992, "load": 8.018581812110655}', '74e0d519847e82a405621edb56efcc2a', NULL, 'finished', '2026-12-21 12:23:23.422161+09', 'ok', '{"margin": -0.11795275519073556}', '', '2026-12-21 12:23:23.609813+09', 20, 20, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:24.439613+09');
INSERT INTO public.evaluations VALUES ('d602fcf1f4d64d68a4345a5d409e8dcb', '9e4a4b3094ae4fa0acfbc3b261b4a417', 20, '[-1.7493935800343046, 2.4444475492940523]', '{"strength": 7.375909629948542, "load": 7.444447549294052}', 'c2f81a34a9575052672fdeb515d8cf57', NULL, 'finished', '2026-12-21 12:23:23.762318+09', 'ok', '{"margin": -0.06853791934551001}', '', '2026-12-21 12:23:23.917444+09', 21, 21, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:24.776371+09');
INSERT INTO public.evaluations VALUES ('ee7a3a504400442b9229a4636188a883', '1a22009a4dd14d2eb1f9e3deca6af593', 1, '[0.0, 0.0]', '{"strength": 10.0, "load": 5.0}', '3226293dfca31dfd410ca956015bc3e2', NULL, 'finished', '2026-12-21 12:23:25.310039+09', 'ok', '{"margin": 5.0}', '', '2026-12-21 12:23:26.498144+09', 2, 2, 0, 0, false, NULL, NULL, 0, '2026-12-21 12:23:25.310039+09');
INSERT INTO public.evaluations VALUES ('a414ba9200004a81b5a201137df93f9b', '1a22009a4dd14d2eb1f9e3deca6af593', 2, '[0.7799256551273145, 3.8212191735719934]', '{"strength": 11.169888482690972, "load": 8.821219173571993}', 'e9d6e505faad7a311aa8cea0ee500d49', NULL, 'finished', '2026-12-21 12:23:26.529558+09', 'ok', '{"margin": 2.3486693091189785}', '', '2026-12-21 12:23:26.700419+09', 3, 3, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:27.540525+09');
INSERT INTO public.evaluations VALUES ('75e022d79a954f50b8e8e3f24aa9c440', '1a22009a4dd14d2eb1f9e3deca6af593', 3, '[-0.6599370928000353, -3.2333393007147633]', '{"strength": 9.010094360799947, "load": 1.7666606992852367}', '5513ca86d62d835426bd96d620004970', NULL, 'finished', '2026-12-21 12:23:26.726516+09', 'ok', '{"margin": 7.24343366151471}', '', '2026-12-21 12:23:26.914167+09', 4, 4, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:27.753875+09');
INSERT INTO public.evaluations VALUES ('c7bb8c2294d14f5fb71e10a2c33c2f16', '1a22009a4dd14d2eb1f9e3deca6af593', 4, '[3.368434673282155, -2.983898096757083]', '{"strength": 15.052652009923232, "load": 2.016101903242917}', '4da030e778f10207dfb89d30ecccc1d2', NULL, 'finished', '2026-12-21 12:23:26.945733+09', 'ok', '{"margin": 13.036550106680316}', '', '2026-12-21 12:23:27.122053+09', 5, 5, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:27.953019+09');
INSERT INTO public.evaluations VALUES ('4368c14c55bb47408984647c537a89cb', '1a22009a4dd14d2eb1f9e3deca6af593', 8, '[-3.432260579663321, 0.9573782937630069]', '{"strength": 4.851609130505017, "load": 5.957378293763007}', '069ac81bb2060949bb805bf0ba25571d', NULL, 'finished', '2026-12-21 12:23:27.881031+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 12:23:28.050035+09', 9, 9, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:28.889665+09');
INSERT INTO public.evaluations VALUES ('bcce3d733b0f4d5891dff9169c49e9f8', '1a22009a4dd14d2eb1f9e3deca6af593', 10, '[-2.5826632545859103, 1.8388079728128175]', '{"strength": 6.1260051181211335, "load": 6.838807972812818}', 'b2e0f6cabe5c9ef1a2308258525dd7fa', NULL, 'finished', '2026-12-21 12:23:28.526346+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 12:23:28.697349+09', 11, 11, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:29.539107+09');
INSERT INTO public.evaluations VALUES ('fe4b3aa8b3fe4daebea0db176788ad69', '1a22009a4dd14d2eb1f9e3deca6af593', 11, '[-2.4276444734732996, 1.76131992071641]', '{"strength": 6.358533289790051, "load": 6.76131992071641}', '6a5b5cbee500824f14b87ca6567cf9c0', NULL, 'finished', '2026-12-21 12:23:28.851476+09', 'ok', '{"margin": -0.402786630926359}', '', '2026-12-21 12:23:29.06547+09', 12, 12, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:29.874526+09');
INSERT INTO public.evaluations VALUES ('0d0826606bfb4af2b76da8fa3ed558e5', '1a22009a4dd14d2eb1f9e3deca6af593', 5, '[-3.983792298020965, -1.3301875530273308]', '{"strength": 4.02431155296855, "load": 3.669812446972669}', '0f7cf0af99106d207b43f1ab6e4ac4d4', NULL, 'finished', '2026-12-21 12:23:27.142215+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 12:23:27.317821+09', 6, 6, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:28.167087+09');
INSERT INTO public.evaluations VALUES ('428a7943676c4f90a70a01ec9aecaa3a', '1a22009a4dd14d2eb1f9e3deca6af593', 6, '[3.4146791125893983, 1.1401607597377121]', '{"strength": 15.122018668884099, "load": 6.140160759737713}', '1b2a2a23f400cc5e520d92d85bf64a20', NULL, 'finished', '2026-12-21 12:23:27.339332+09', 'ok', '{"margin": 8.981857909146386}', '', '2026-12-21 12:23:27.506764+09', 7, 7, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:28.349796+09');
INSERT INTO public.evaluations VALUES ('85325874b55143e5be6021f0c7c953a7', '1a22009a4dd14d2eb1f9e3deca6af593', 7, '[-2.2456231155214366, 1.9892653978380557]', '{"strength": 6.631565326717846, "load": 6.9892653978380554}', '223fc23b483e792d84574cf527290e99', NULL, 'finished', '2026-12-21 12:23:27.533683+09', 'ok', '{"margin": -0.35770007112020963}', '', '2026-12-21 12:23:27.694718+09', 8, 8, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:28.540754+09');
INSERT INTO public.evaluations VALUES ('13f7993672fb4aa9884acd691c603b7c', '1a22009a4dd14d2eb1f9e3deca6af593', 9, '[-2.8151178816427764, 1.4094629762768864]', '{"strength": 5.777323177535836, "load": 6.409462976276886}', '4aa8be4a72d08e78e55e439b7f09668a', NULL, 'finished', '2026-12-21 12:23:28.210351+09', 'incompatible', '{}', 'collapse under own weight', '2026-12-21 12:23:28.381593+09', 10, 10, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:29.229045+09');
INSERT INTO public.evaluations VALUES ('2f3fbf3c689b48248406112361c025cb', '1a22009a4dd14d2eb1f9e3deca6af593', 12, '[-2.5186076607273513, 1.5657242227848958]', '{"strength": 6.222088508908973, "load": 6.565724222784896}', 'cd1d5fc3259f5e9a0d27bc9aaa14ab6e', NULL, 'running', '2026-12-21 12:23:29.338742+09', NULL, '{}', '', NULL, NULL, NULL, 0, 0, false, NULL, NULL, 1, '2026-12-21 12:23:30.354438+09');


INSERT INTO public.offers VALUES ('9933f3ecf77a45448de1d5980188a419', 'beam', '18b20ed3a8cc556ce089806c34f8fc1782203b7febcf2c42b9554a2f8524bed4', NULL, '2026-12-21 12:23:23.780964+09', 0, 0, NULL, NULL, '');
INSERT INTO public.offers VALUES ('125791d70db54654b3fea12f31b08f5f', 'beam', '001b9e38ad4c92e078928bff84ef80d914cd6fa4754ec9e23b32325a27dd0faa', NULL, '2026-12-21 12:23:28.885846+09', 0, 0, NULL, NULL, '');


INSERT INTO public.studies VALUES ('9e4a4b3094ae4fa0acfbc3b261b4a417', 'a2787e5912ba45cd9ed8c4d473f802d6', 'converged', '{"name": "converged", "variables": {"strength": {"distribution": "normal", "mean": 10.0, "sd": 1.5}, "load": {"distribution": "normal", "mean": 5.0, "sd": 1.0}}, "fields": {}, "correlations": [], "model": {"name": "beam", "fingerprint": "18b20ed3a8cc556ce089806c34f8fc1782203b7febcf2c42b9554a2f8524bed4"}, "failure": "margin < 0", "observations": [], "method": {"name": "auto", "extra_probes": 0}, "accuracy": 0.2, "max_evaluations": 500, "seed": 1, "on_incompatible": "condition", "on_non_converged": "impute"}', 'beam', '18b20ed3a8cc556ce089806c34f8fc1782203b7febcf2c42b9554a2f8524bed4', 500, 'converged', NULL, '2026-12-21 12:23:13.339307+09', NULL, '9e4a4b3094ae4fa0acfbc3b261b4a417', false, NULL, NULL, NULL, 21, 21, 1, true, 21, '{"steps": 21, "memories": [{"hypotheses": {"difference/normal/squared_exponential": {"theta": [-4.971297867061023, 0.09951278525121254, -12.386549625422115, 4.239113534152417, 4.360737522575678], "behind": 0.0, "fitted": 13}, "difference/normal/matern_52": {"theta": [-5.492984197819152, 0.10045503043918247, -12.386549625422115, 4.4363052253858735, 4.559143127716378], "behind": 1.502804811194963, "fitted": 13}, "difference/normal/matern_32": {"theta": [-7.05973849454832, 0.10448085187675327, -12.372600418585103, 4.235175656757081, 4.3551398796941125], "behind": 3.88171700743149, "fitted": 13}}, "errors": [6.473071163736647e-06, 2.648123221047147e-06, 1.8910765954871e-05, 2.0740279829514142e-05, 1.0752443256451393e-05, 1.3742324570856096e-06, -9.98666623733549e-07, -1.924549353934659e-06], "alarms": [], "seen": 13}], "centres": [[-1.9743172761693926, 2.3099616294536376], [0.11610021979644378, -1.6361114228485492], [-2.410229565563791, 1.9859160365324524], [-1.5575857176774903, 3.120024981978846], [-1.1407741489219134, 0.5134526767640714], [1.8407618229516527, 0.021730016403245143], [-0.12671971490794423, -0.17695461631108467], [-3.1295308066437775, 0.5748141979297287], [-1.601641541178241, -1.0422779468514447], [0.3168010940064153, 0.7992858138770005], [-2.644190390877554, 1.3806513677548542], [-2.3338183219950195, 2.827362669969844]], "challenges": {"pf": 0.0012737241222811441, "reach": 4.175716983340058, "probes": [[-1.4710233820857839, 3.908030518600321], [-0.6077819782197383, -4.128579583917569], [4.174885163961866, 0.1746045267593293], [2.7071434537625647, 3.173462765104632]], "checks": [[-1.399580628720054, 3.0185818121106553], [-1.7493935800343046, 2.4444475492940523]], "leads": [], "all_probes": [[-1.4710233820857839, 3.908030518600321], [-0.6077819782197383, -4.128579583917569], [4.174885163961866, 0.1746045267593293], [2.7071434537625647, 3.173462765104632]]}, "excused": 0, "curve_challenges": [], "stock": [], "shown": {}}', 0.47294695300024614, 0.12616372793163827, '2026-12-21 12:23:23.780964+09', 42, NULL);
INSERT INTO public.studies VALUES ('1a22009a4dd14d2eb1f9e3deca6af593', '73c782c432a74a14b8973b0667f76649', 'unfinished', '{"name": "unfinished", "variables": {"strength": {"distribution": "normal", "mean": 10.0, "sd": 1.5}, "load": {"distribution": "normal", "mean": 5.0, "sd": 1.0}}, "fields": {}, "correlations": [], "model": {"name": "beam", "fingerprint": "001b9e38ad4c92e078928bff84ef80d914cd6fa4754ec9e23b32325a27dd0faa"}, "failure": "margin < 0", "observations": [], "method": {"name": "auto", "extra_probes": 0}, "accuracy": 0.1, "max_evaluations": 500, "seed": 1, "on_incompatible": "condition", "on_non_converged": "impute"}', 'beam', '001b9e38ad4c92e078928bff84ef80d914cd6fa4754ec9e23b32325a27dd0faa', 500, 'running', NULL, '2026-12-21 12:23:25.254124+09', NULL, '1a22009a4dd14d2eb1f9e3deca6af593', false, NULL, NULL, NULL, 12, 12, 0, false, 12, '{"steps": 12, "memories": [{"hypotheses": {"difference/normal/squared_exponential": {"theta": [-4.809900713574033, 0.20558441675491768, -11.657380790405094, 4.180506775520359, 4.282515579663005], "behind": 0.0, "fitted": 7}, "difference/normal/matern_52": {"theta": [-5.306984472206051, 0.2090294489507516, -11.617872791266315, 4.380756203497275, 4.482010225963028], "behind": 1.4662940111665819, "fitted": 7}, "difference/normal/matern_32": {"theta": [-6.6901355163067295, 0.2107913675162345, -11.521125313708232, 4.152530064148896, 4.248501680044008], "behind": 3.6188930559251418, "fitted": 7}}, "errors": [-2.699936677350727e-06], "alarms": [], "seen": 7}], "centres": [[-1.9492151022721902, 2.606337350543632], [1.669570754738749, 0.35890843903591696], [-3.5624788193705, -0.077535413354955], [-1.4904699662137537, 3.331185024758507], [-2.482070273545999, 1.6834371218559991], [-2.310826059347674, 2.2134913907146943], [-0.10093609265321193, -1.4374908939630273], [-1.185093437647191, 0.6168739095763566], [-1.6689522258749776, -1.0732333476487055], [1.5644929916814647, -1.5754666808201], [-2.9883769156121884, 0.901403632320307], [0.2594452152569945, -0.022678383691304607]], "challenges": {"pf": 0.0, "reach": 0.0, "probes": [], "checks": [], "leads": [], "all_probes": []}, "excused": 0, "curve_challenges": [], "stock": [], "shown": {}}', 0.25246835400002965, 0.13773985589626309, '2026-12-21 12:23:29.362972+09', 24, NULL);


INSERT INTO public.tokens VALUES ('076c8ad7b4444269be39747c5da76733', 'ba17c8b3f44028f585f46644b97215d65202ca93ec8feef9389e3d12ed3ba7d9', 'engineer', '', '2026-12-21 12:23:07.170009+09', NULL);
INSERT INTO public.tokens VALUES ('bad1b3427ade46b5b20c1f6d3fe6f4f0', '51ae551c8ca9b58a16b2273b3b6edbd896406ca41a8c4b0dd71de64e9cf550f9', 'worker', '', '2026-12-21 12:23:08.445309+09', NULL);


INSERT INTO public.workers VALUES ('9933f3ecf77a45448de1d5980188a419', 'worker-1', 1, true, NULL, '2026-12-21 12:23:15.64659+09', '2026-12-21 12:23:24.661599+09', '2026-12-21 12:25:24.661599+09');
INSERT INTO public.workers VALUES ('125791d70db54654b3fea12f31b08f5f', 'worker-1', 1, false, NULL, '2026-12-21 12:23:26.304005+09', '2026-12-21 12:23:26.304005+09', '2026-12-21 12:25:26.304005+09');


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


CREATE INDEX ix_attempts_started_at ON public.attempts USING btree (started_at);


CREATE INDEX ix_attempts_state ON public.attempts USING btree (state);


CREATE INDEX ix_evaluations_digest ON public.evaluations USING btree (digest);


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
